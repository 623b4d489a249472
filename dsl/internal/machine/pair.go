package machine

import "reflect"

// Native code calls functions of two ints by the million: decision rules, and the less of a sort.
// These reach a closure without reflect.MakeFunc and without allocating, which halves the cost.

// pairFunc returns the closure as a compiled function, if it has one of those types.
func (c *closure) pairFunc(t reflect.Type) (function any, ok bool) {
	switch t {
	case reflect.TypeFor[func(a, b int) bool]():
		return c.pairBool, true
	case reflect.TypeFor[func(a, b int) int]():
		return c.pairInt, true
	case reflect.TypeFor[func(a, b int) float64]():
		return c.pairFloat, true
	}
	return nil, false
}

func (c *closure) pairBool(a, b int) bool     { return c.callPair(a, b, 0).truth }
func (c *closure) pairInt(a, b int) int       { return c.callPair(a, b, 1).whole }
func (c *closure) pairFloat(a, b int) float64 { return c.callPair(a, b, 2).fraction }

type pairResults struct {
	truth    bool
	whole    int
	fraction float64
}

// A pairCall is the reusable space of one call.
type pairCall struct {
	root    *Frame
	a, b    int
	results pairResults
	pair    [2]reflect.Value // a and b
	outs    [3]reflect.Value // the fields of results
	in      []reflect.Value
}

func newPairCall() any {
	call := &pairCall{root: &Frame{failed: new(bool)}}
	at := func(pointer any) reflect.Value { return reflect.ValueOf(pointer).Elem() }
	call.pair = [...]reflect.Value{at(&call.a), at(&call.b)}
	call.outs = [...]reflect.Value{at(&call.results.truth), at(&call.results.whole), at(&call.results.fraction)}
	return call
}

func (c *closure) callPair(a, b, result int) pairResults {
	call := c.machine.pairCalls.Get().(*pairCall)
	call.a, call.b = a, b
	call.in = append(append(call.in[:0], c.bound...), call.pair[:]...)
	c.machine.enterFrom(call.root, c.op, call.outs[result:result+1], call.in)
	results := call.results
	c.machine.pairCalls.Put(call) // not after a panic or a stop, which leave their marks on the root
	return results
}
