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

func variable[T any](f *Frame, v *Var) *T { return (*T)(unsafe.Pointer(f.vars[v.index].UnsafeAddr())) }
