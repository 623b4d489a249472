// Package machine is the small language that cells are lowered to, and its run time.
//
// Yaegi runs a function's jumps, moves, arithmetic and indexing. Whatever else
// Go can do is an Op, a native instruction on the same variables. Calls, defer
// and panic are Ops too, so Yaegi never sees a signature or a declared type.
package machine

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// ErrInterrupted is the error of a run whose context was cancelled.
var ErrInterrupted = errors.New("interrupted")

// A Machine runs the code of one session.
type Machine struct {
	background func(*Panic)
	closures   closureFinder
	epoch      atomic.Pointer[epoch]
	running    atomic.Bool
	memory     func() uint64
	pairCalls  sync.Pool
}

// An epoch lasts until an interrupt or a fatal error, which ends all its goroutines.
type epoch struct {
	machine *Machine
	stopped atomic.Bool
	done    chan struct{}
	stop    sync.Once
	cause   *Panic // set before done closes; nil for an interrupt
	depth   atomic.Int64
}

// New returns a machine that reports the failures of background goroutines to a function.
func New(background func(*Panic)) *Machine {
	m := &Machine{background: background, closures: newClosureFinder(), memory: sync.OnceValue(memoryLimit)}
	m.epoch.Store(newEpoch(m))
	m.pairCalls.New = newPairCall
	return m
}

func newEpoch(m *Machine) *epoch { return &epoch{machine: m, done: make(chan struct{})} }

func (e *epoch) root() *Frame { return &Frame{epoch: e, failed: new(bool)} }

func (e *epoch) poll() {
	if e.stopped.Load() {
		runtime.Goexit()
	}
}

func (e *epoch) end(cause *Panic) (first bool) {
	e.stop.Do(func() {
		e.cause, first = cause, true
		e.stopped.Store(true)
		close(e.done)
	})
	return first
}

// abort leaves by Goexit, as a panic could be swallowed on the way: by fmt, for one.
func (e *epoch) abort(cause *Panic) {
	idle := !e.machine.running.Load()
	if e.end(cause) && idle {
		e.machine.background(cause)
	}
	runtime.Goexit()
}

// Stopped returns a channel that closes when the running code must stop.
func (m *Machine) Stopped() <-chan struct{} { return m.epoch.Load().done }

// Close stops every goroutine.
func (m *Machine) Close() { m.epoch.Load().end(nil) }

// patience is how long a stopped run waits for native code that does not poll.
// Its goroutine then ends by itself, as soon as that code returns.
const patience = 80 * time.Millisecond

// Run calls a function without parameters on a new goroutine, and waits for it.
// Its error is a *Panic, which after an interrupt is also ErrInterrupted.
func (m *Machine) Run(ctx context.Context, fn *Function) error {
	if ctx.Err() != nil {
		return &Panic{Value: ErrInterrupted}
	}
	m.running.Store(true)
	defer m.running.Store(false)
	if m.epoch.Load().stopped.Load() {
		m.epoch.Store(newEpoch(m))
	}
	e, slot := m.epoch.Load(), &Slot{}
	slot.Set(fn)
	finished := make(chan *Panic, 1)
	go func() {
		root, returned := e.root(), false
		defer func() {
			if !returned {
				finished <- &Panic{Message: "the cell resumed code that an earlier interrupt had stopped", Frames: shorten(root.unwound)}
			}
		}()
		finished <- root.complete(slot.Call, nil, nil)
		returned = true
	}()
	failure := m.wait(ctx, e, finished)
	if failure != nil && ctx.Err() != nil {
		e.end(nil) // native code saw the cancellation first
	}
	if e.stopped.Load() {
		return e.report(failure)
	}
	if failure != nil {
		return failure
	}
	return nil
}

// report says why the epoch stopped and, given how the cell's goroutine ended, where that was.
func (e *epoch) report(ending *Panic) *Panic {
	report := Panic{Value: ErrInterrupted, Message: ErrInterrupted.Error()}
	if e.cause != nil {
		report = *e.cause
	}
	if ending != nil && (report.Frames == nil || report.inCallback) {
		report.Frames = shorten(slices.Concat(report.Frames, ending.Frames))
	}
	return &report
}

func (m *Machine) wait(ctx context.Context, e *epoch, finished <-chan *Panic) *Panic {
	memory := newMemoryWatch(m)
	defer memory.ticker.Stop()
	for {
		select {
		case failure := <-finished:
			return failure
		case <-ctx.Done():
			e.end(nil)
		case <-memory.ticker.C:
			if message := memory.check(); message != "" {
				e.end(&Panic{Message: message})
			}
		case <-e.done:
			select {
			case failure := <-finished:
				return failure
			case <-time.After(patience):
				return nil
			}
		}
	}
}

// complete runs the outermost call of a goroutine.
func (f *Frame) complete(op Op, out, in []reflect.Value) *Panic {
	f.try(op, out, in)
	p := f.takePanic()
	if p != nil {
		p.Message = p.Error()
	}
	return p
}

// Go returns the Op that calls op on a new goroutine.
func Go(op Op) Op {
	return func(f *Frame, out, in []reflect.Value) {
		f.Poll()
		root, statement := f.epoch.root(), Call{f.fn.sites[f.at].pos, f.fn.name}
		go func(out, in []reflect.Value) {
			if p := root.complete(op, out, in); p != nil {
				p.Frames = append(p.Frames, statement)
				root.epoch.machine.background(p)
			}
		}(copies(out), copies(in))
	}
}

// Protect runs a callback on a goroutine that native code started, and reports its panic.
func (m *Machine) Protect(callback func()) {
	op := func(*Frame, []reflect.Value, []reflect.Value) { callback() }
	if p := m.epoch.Load().root().complete(op, nil, nil); p != nil {
		m.background(p)
	}
}

// Enter runs an Op for native code. It panics with a *Panic if that fails.
func (m *Machine) Enter(op Op, out, in []reflect.Value) {
	m.enterFrom(m.epoch.Load().root(), op, out, in)
}

func (m *Machine) enterFrom(root *Frame, op Op, out, in []reflect.Value) {
	root.epoch, root.callback = m.epoch.Load(), true
	root.descend(callbackDepth)
	root.try(op, out, in)
	root.epoch.depth.Add(-callbackDepth)
	if p := root.takePanic(); p != nil {
		panic(p)
	}
}
