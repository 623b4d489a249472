package machine

import (
	"go/token"
	"reflect"
	"unsafe"
)

// Advance emits the step of a range loop over a slice: it adds one to index and,
// if that is still in range, loads element and jumps to body. As separate
// statements these would cost twice what Yaegi's own range does.
func (b *Builder) Advance(slice, index, element *Var, body *Label, pos token.Pos) {
	more := b.Var(reflect.TypeFor[bool]())
	kind := element.typ.Kind()
	word := element.typ.Size() == 8 && kind <= reflect.Float64 // and so holds no pointer
	b.Do(func(f *Frame, _, _ []reflect.Value) {
		i, elements := variable[int](f, index), *variable[[]uint64](f, slice) // of another type unless word
		*i++
		if *variable[bool](f, more) = *i < len(elements); *i >= len(elements) {
			return
		}
		if word {
			*variable[uint64](f, element) = elements[*i]
		} else {
			f.vars[element.index].Set(f.vars[slice.index].Index(*i))
		}
	}, pos, nil)
	b.JumpIf(more, true, body)
}

// Count emits the step of a counting loop: it adds one to the int counter, and jumps
// to body if that is below the limit. If the loop needs a poll, that does the counting too.
func (b *Builder) Count(counter *Var, limit Expr, body *Label, pos token.Pos) {
	if body.polls {
		b.Update(counter, token.ADD, As(ConstOf(1), counter.typ), pos)
		b.JumpIf(Binary{Op: token.LSS, X: counter, Y: limit}, true, body)
		return
	}
	more, bound := b.Var(reflect.TypeFor[bool]()), b.place(limit)
	b.Do(func(f *Frame, _, _ []reflect.Value) {
		i := variable[int](f, counter)
		*i++
		*variable[bool](f, more) = int64(*i) < bound.load(f).Int()
	}, pos, nil)
	b.JumpIf(more, true, body)
}

func variable[T any](f *Frame, v *Var) *T { return (*T)(unsafe.Pointer(f.vars[v.index].UnsafeAddr())) }
