package dynamic

import (
	"fmt"
	"io"
	"reflect"
)

// Reflection cannot make a type with methods, so a Box in one of the library's
// interfaces is wrapped in an adapter. Each has few methods, because native
// code asks values for optional ones.
type (
	errorAdapter      struct{ Box }
	stringerAdapter   struct{ Box }
	sortAdapter       struct{ Box }
	heapAdapter       struct{ sortAdapter }
	readerAdapter     struct{ Box }
	writerAdapter     struct{ Box }
	writerToAdapter   struct{ readerAdapter }
	readerFromAdapter struct{ writerAdapter }
	streamAdapter     struct{ Box }
	lockerAdapter     struct{ Box }
	sourceAdapter     struct{ Box }
	oldSource         struct{ Box }
	oldSource64       struct{ oldSource }
	marshalAdapter    struct{ Box }
)

// adapt returns nil if no adapter implements the interface.
func adapt(b Box, to reflect.Type) any {
	switch {
	case fits[errorAdapter](to):
		return errorAdapter{b}
	case fits[stringerAdapter](to):
		return stringerAdapter{b}
	case fits[sortAdapter](to):
		return sortAdapter{b}
	case fits[heapAdapter](to):
		return heapAdapter{sortAdapter{b}}
	case fits[writerToAdapter](to) && b.typ.method("WriteTo", "func(io.Writer) (int64, error)") != nil:
		return writerToAdapter{readerAdapter{b}}
	case fits[readerFromAdapter](to) && b.typ.method("ReadFrom", "func(io.Reader) (int64, error)") != nil:
		return readerFromAdapter{writerAdapter{b}}
	case fits[readerAdapter](to):
		return readerAdapter{b}
	case fits[writerAdapter](to):
		return writerAdapter{b}
	case fits[streamAdapter](to):
		return streamAdapter{b}
	case fits[lockerAdapter](to):
		return lockerAdapter{b}
	case fits[sourceAdapter](to):
		return sourceAdapter{b}
	case fits[oldSource](to) && b.typ.method("Uint64", "func() uint64") == nil:
		return oldSource{b}
	case fits[oldSource64](to):
		return oldSource64{oldSource{b}}
	case fits[marshalAdapter](to):
		return marshalAdapter{b}
	}
	return nil
}

func fits[Adapter any](to reflect.Type) bool { return reflect.TypeFor[Adapter]().Implements(to) }

// NoAdapter says why a value of type t cannot be stored in a native interface, or returns "" if it can.
func NoAdapter(t *Type, to reflect.Type) string {
	if t.Native || t.Kind == reflect.Interface || adapt(Box{typ: &Type{}}, to) != nil {
		return ""
	}
	return fmt.Sprintf("a type declared in a cell, here %s, cannot be used as a %s; use one of the library's own types, "+
		"or declare an interface with the same methods", t.Name, to)
}

func (b Box) call(name string, args ...any) []reflect.Value {
	m := b.typ.methodSet()[name]
	if m == nil || len(m.Signature.Params) != len(args) {
		panic(lostMethod(b.typ, name))
	}
	return m.call(b.reflected(), b.typ, args...)
}

func errorOf(v reflect.Value) error {
	err, _ := v.Interface().(error)
	return err
}

func (b Box) transfer(name string, data any) (int, error) {
	out := b.call(name, data)
	return int(out[0].Int()), errorOf(out[1])
}

func (a errorAdapter) Error() string { return a.call("Error")[0].String() }

func (a errorAdapter) Unwrap() error {
	if a.typ.method("Unwrap", "func() error") == nil {
		return nil
	}
	return errorOf(a.call("Unwrap")[0])
}

func (a stringerAdapter) String() string   { return a.call("String")[0].String() }
func (a stringerAdapter) GoString() string { return a.call("GoString")[0].String() }

func (a sortAdapter) Len() int           { return int(a.call("Len")[0].Int()) }
func (a sortAdapter) Less(i, j int) bool { return a.call("Less", i, j)[0].Bool() }
func (a sortAdapter) Swap(i, j int)      { a.call("Swap", i, j) }
func (a heapAdapter) Push(x any)         { a.call("Push", x) }
func (a heapAdapter) Pop() any           { return a.call("Pop")[0].Interface() }

func (a readerAdapter) Read(data []byte) (int, error)  { return a.transfer("Read", data) }
func (a writerAdapter) Write(data []byte) (int, error) { return a.transfer("Write", data) }
func (a streamAdapter) Read(data []byte) (int, error)  { return a.transfer("Read", data) }
func (a streamAdapter) Write(data []byte) (int, error) { return a.transfer("Write", data) }
func (a streamAdapter) Close() error                   { return errorOf(a.call("Close")[0]) }

// WriteString uses the type's own method if it has one, as io.WriteString would.
func (a writerAdapter) WriteString(s string) (int, error) {
	if a.typ.method("WriteString", "func(string) (int, error)") == nil {
		return a.Write([]byte(s))
	}
	return a.transfer("WriteString", s)
}

func (a writerToAdapter) WriteTo(w io.Writer) (int64, error) {
	n, err := a.transfer("WriteTo", w)
	return int64(n), err
}

func (a readerFromAdapter) ReadFrom(r io.Reader) (int64, error) {
	n, err := a.transfer("ReadFrom", r)
	return int64(n), err
}

func (a lockerAdapter) Lock()   { a.call("Lock") }
func (a lockerAdapter) Unlock() { a.call("Unlock") }

func (a sourceAdapter) Uint64() uint64 { return a.call("Uint64")[0].Uint() }
func (a oldSource) Int63() int64       { return a.call("Int63")[0].Int() }
func (a oldSource) Seed(seed int64)    { a.call("Seed", seed) }
func (a oldSource64) Uint64() uint64   { return a.call("Uint64")[0].Uint() }

func (a marshalAdapter) MarshalText() ([]byte, error) {
	out := a.call("MarshalText")
	return out[0].Bytes(), errorOf(out[1])
}
