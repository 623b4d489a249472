package machine

import (
	"go/token"
	"reflect"
	"sync"
)

// A Function is compiled code. Any number of goroutines may run it.
type Function struct {
	name     string
	hidden   bool
	guard    *Guard
	vars     []*Var
	params   []*Var
	results  []place
	sites    []site
	operands int // the most that one instruction has
	allocate func(handle)
	idle     sync.Pool // of frames, whose variables are dear to allocate
}

// A site is a native instruction, a poll, or precedes a statement of Yaegi's that may panic.
// Site 0 is the function's entry.
type site struct {
	op      Op // nil if Yaegi runs it
	pos     token.Pos
	places  []place // results first
	results int
}

// A Frame is one call of a Function, or the root of a goroutine's calls.
type Frame struct {
	fn     *Function // nil in a root
	caller *Frame
	epoch  *epoch
	depth  int
	at     int // the latest site

	// Yaegi owns these variables, and native code shares them.
	vars   []reflect.Value
	failed *bool // makes the running block leave
	blocks []func()

	operands, arguments []reflect.Value // scratch space
	fault               token.Pos       // of an operand that panicked
	panic               *Panic
	unwound             []Call // the calls above this one that a stop has ended
	callback            bool   // in a root, that native code is the caller
	deferred            []deferredCall
	deferring           bool // the frame's callee is a deferred call, and may recover
}

func (fn *Function) frame() *Frame {
	if f, ok := fn.idle.Get().(*Frame); ok {
		return f
	}
	f := &Frame{fn: fn, operands: make([]reflect.Value, fn.operands)}
	fn.allocate(f.handle())
	return f
}

// bind receives what printer.file passes.
func bind(h handle, failed *bool, rest ...any) {
	f := h.frame()
	f.failed = failed
	f.vars = make([]reflect.Value, len(f.fn.vars))
	for i, v := range f.fn.vars {
		if v.interpreted {
			f.vars[i], rest = reflect.ValueOf(rest[0]).Elem(), rest[1:]
		} else {
			f.vars[i] = reflect.New(v.typ).Elem()
		}
	}
	for _, block := range rest {
		f.blocks = append(f.blocks, block.(func()))
	}
}

// step passes a site, and runs its instruction if that is native.
func (f *Frame) step(k int) {
	f.at = k
	f.Poll()
	switch s := &f.fn.sites[k]; {
	case s.op == nil:
	case len(s.places) == 0:
		s.op(f, nil, nil)
	default:
		f.execute(s)
	}
}

func (f *Frame) execute(s *site) {
	operands := f.operands[:len(s.places)]
	for i, p := range s.places {
		if v, ok := p.(*Var); ok { // the common case, without a call
			operands[i] = f.vars[v.index]
		} else {
			operands[i] = p.load(f)
		}
	}
	s.op(f, operands[:s.results], operands[s.results:])
}

// run runs a block, and leaves its panic in f.panic.
func (f *Frame) run(block int) {
	defer f.catch()
	f.blocks[block]()
}

// try runs an Op outside any block, and leaves its panic in f.panic.
func (f *Frame) try(op Op, out, in []reflect.Value) {
	defer f.catch()
	op(f, out, in)
}

// Poll ends the goroutine if the session has been interrupted.
func (f *Frame) Poll() { f.epoch.poll() }

// Stopped returns a channel that closes when Poll would end the goroutine.
func (f *Frame) Stopped() <-chan struct{} { return f.epoch.done }
