package machine

import (
	"reflect"
	"runtime"
	"sync/atomic"
)

// A Slot holds the current definition of a function, so that earlier callers see a redeclaration.
type Slot struct{ fn atomic.Pointer[Function] }

// Set installs a definition.
func (s *Slot) Set(fn *Function) { s.fn.Store(fn) }

// A Guard keeps functions from running. Its zero value lets them run.
type Guard struct{ message atomic.Pointer[string] }

// Set makes each call a fatal error with the message. An empty one lifts the guard.
func (g *Guard) Set(message string) {
	if message == "" {
		g.message.Store(nil)
	} else {
		g.message.Store(&message)
	}
}

// Call is the Op that calls the slot's function.
func (s *Slot) Call(caller *Frame, out, in []reflect.Value) {
	caller.Poll()
	fn := s.fn.Load()
	if fn.guard != nil {
		if message := fn.guard.message.Load(); message != nil {
			caller.Abort(*message)
		}
	}
	f := fn.frame()
	f.caller, f.epoch, f.at = caller, caller.epoch, 0
	for i, param := range fn.params {
		f.vars[param.index].Set(in[i])
	}
	f.nestIn(caller)
	f.activate()
	f.unnest()
	caller.epoch = f.epoch // see Coroutine
	if p := f.takePanic(); p != nil {
		caller.fail(p)
	} else {
		for i, result := range out {
			result.Set(fn.results[i].load(f))
		}
	}
	f.caller = nil
	fn.idle.Put(f)
}

// Go ends the process when a stack outgrows 1 GB, so calls are counted.
const (
	// MaxDepth is how deeply interpreted calls may nest. A call takes 2.3 kB of stack, so these fit in 256 MiB.
	MaxDepth = 110_000
	// depthStep is how many calls are counted at once.
	depthStep = 16
	// callbackDepth is what a call from native code counts for. It covers the native frames and the calls too few to count.
	callbackDepth = 2 * depthStep
	// deepStack is a number of Go frames that any recursion reaches before MaxDepth.
	deepStack = 40_000
)

func (f *Frame) nestIn(caller *Frame) {
	if f.depth = caller.depth + 1; f.depth%depthStep == 0 {
		caller.descend(depthStep)
	}
}

func (f *Frame) unnest() {
	if f.depth%depthStep == 0 {
		f.epoch.depth.Add(-depthStep)
	}
}

// descend counts calls for the whole session, because a callback cannot tell
// which goroutine it is on. Past the limit, the real stack decides.
func (f *Frame) descend(calls int64) {
	if f.epoch.depth.Add(calls) > MaxDepth && runtime.Callers(deepStack, make([]uintptr, 1)) > 0 {
		f.Abort("stack overflow: calls are nested too deeply; does a recursion lack its base case?")
	}
}

// Counted returns op as a call that counts towards MaxDepth, although it has no frame.
func Counted(op Op) Op {
	return func(f *Frame, out, in []reflect.Value) {
		f.descend(1)
		defer f.epoch.depth.Add(-1)
		op(f, out, in)
	}
}

// CallValue is the Op that calls the function value in[0].
func CallValue(f *Frame, out, in []reflect.Value) {
	if in[0].IsNil() {
		PanicNil()
	}
	if c := f.epoch.machine.closures.of(in[0]); c != nil {
		f.arguments = append(append(f.arguments[:0], c.bound...), in[1:]...)
		c.op(f, out, f.arguments)
		return
	}
	f.CallNative(in[0], out, in[1:])
}

// CallNative calls a compiled function. A variadic one takes its last arguments as a slice.
func (f *Frame) CallNative(function reflect.Value, out, in []reflect.Value) {
	defer f.catch()
	var results []reflect.Value
	if function.Type().IsVariadic() {
		results = function.CallSlice(in)
	} else {
		results = function.Call(in)
	}
	f.Poll()
	for i, result := range out {
		result.Set(results[i])
	}
}

// NativeCall returns the Op that calls a compiled function. The signatures
// that inner loops use, those of math and rand, do without reflection.
func NativeCall(function reflect.Value) Op {
	switch direct := function.Interface().(type) {
	case func() float64:
		return func(_ *Frame, out, _ []reflect.Value) { out[0].SetFloat(direct()) }
	case func(float64) float64:
		return func(_ *Frame, out, in []reflect.Value) { out[0].SetFloat(direct(in[0].Float())) }
	case func(float64, float64) float64:
		return func(_ *Frame, out, in []reflect.Value) { out[0].SetFloat(direct(in[0].Float(), in[1].Float())) }
	case func(int) int:
		return func(_ *Frame, out, in []reflect.Value) { out[0].SetInt(int64(direct(int(in[0].Int())))) }
	}
	return func(f *Frame, out, in []reflect.Value) { f.CallNative(function, out, in) }
}
