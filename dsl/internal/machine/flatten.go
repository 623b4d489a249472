package machine

// Flattening splits an expression between Yaegi and native code, and notes
// what may panic in the part that Yaegi runs.
//
//	x = a[i+1] * m[k]    =>    t = i + 1
//	                           Site1(frame)  // u = m[k]
//	                           Site2(frame); x = a[t] * u

import (
	"go/token"
	"reflect"
)

// place returns an expression that native code can evaluate.
func (b *Builder) place(e Expr) place {
	switch e := e.(type) {
	case Deref:
		return Deref{b.place(e.X), e.Pos, e.NonNil}
	case Field:
		return Field{b.place(e.X), e.Index}
	case Index:
		return Index{b.place(e.X), b.place(e.I), e.Pos}
	case View:
		return View{b.place(e.X), e.As}
	case place:
		return e
	}
	return b.Temp(e)
}

// interpretable returns an expression that Yaegi evaluates correctly.
func (b *Builder) interpretable(e Expr) Expr {
	switch e := e.(type) {
	case Binary:
		e.X = b.number(e.X)
		if e.Op == token.SHL || e.Op == token.SHR {
			e.Y = b.interpretablePlace(e.Y) // Yaegi would compute the count in the type of the result
		} else {
			e.Y = b.number(e.Y)
		}
		if _, ok := e.Y.(Const); ok {
			e.X = b.variable(e.X)
		}
		return e
	case Unary:
		return Unary{e.Op, b.variable(b.number(e.X))}
	case Convert:
		return Convert{b.variable(b.number(e.X)), e.To}
	case IsNil:
		return IsNil{b.variable(b.interpretablePlace(e.X))}
	case Len:
		return Len{b.variable(b.interpretablePlace(e.X))}
	}
	return b.interpretablePlace(e)
}

// number returns an operator's operand. Only arithmetic nests.
func (b *Builder) number(e Expr) Expr {
	if e.Type().Kind() == reflect.Bool {
		return b.interpretablePlace(e)
	}
	return b.interpretable(e)
}

// variable keeps Yaegi from folding a constant.
func (b *Builder) variable(e Expr) Expr {
	if _, ok := e.(Const); ok {
		return b.Temp(e)
	}
	return e
}

func (b *Builder) interpretablePlace(e Expr) Expr {
	switch e := e.(type) {
	case *Var:
		return e
	case Const:
		if kind := e.Value.Kind(); kind <= reflect.Complex128 || kind == reflect.String || kind == reflect.Pointer && !e.Value.IsNil() {
			return e
		}
		return Deref{X: Const{Copy(e.Value).Addr()}, NonNil: true} // Yaegi would take a nil pointer for a type
	case Deref:
		return Deref{b.interpretablePlace(e.X), e.Pos, e.NonNil}
	case Field:
		return Field{b.interpretablePlace(e.X), e.Index}
	case Index:
		return Index{b.interpretablePlace(e.X), b.interpretablePlace(e.I), e.Pos}
	case View:
		return Deref{X: b.Temp(Address(e)), NonNil: true}
	case NonNegative:
		count, ok := b.interpretablePlace(e.X), b.Label()
		b.JumpIf(Binary{Op: token.GEQ, X: count, Y: Zero(count.Type())}, true, ok)
		b.Do(func(_ *Frame, _, in []reflect.Value) { _ = 1 << in[0].Int() }, e.Pos, nil, count) // raises Go's own error
		b.Mark(ok)
		return count
	}
	return b.Temp(e)
}

// locate precedes a statement that may panic with a note of where it is.
// Yaegi's panics name neither position nor operands; the site recovers both.
func (b *Builder) locate(list ...Expr) {
	var s site
	var visit func(e Expr)
	visit = func(e Expr) {
		if p, ok := e.(place); ok {
			if mayPanic(p) {
				s.places = append(s.places, p)
			}
			return
		}
		for _, operand := range operands(e) {
			visit(operand)
		}
		if e, ok := e.(Binary); ok && mayDivideByZero(e) && s.pos == token.NoPos {
			s.pos = e.Pos
		}
	}
	for _, e := range list {
		visit(e)
	}
	if s.places != nil || s.pos != token.NoPos {
		b.enterSite(s)
	}
}

func mayPanic(e Expr) bool {
	switch e := e.(type) {
	case Deref:
		return !e.NonNil
	case Field:
		return mayPanic(e.X)
	case Index:
		return true
	}
	return false
}

func mayDivideByZero(e Binary) bool {
	divisor, constant := e.Y.(Const)
	return (e.Op == token.QUO || e.Op == token.REM) && e.X.Type().Kind() <= reflect.Uintptr && (!constant || divisor.Value.IsZero())
}
