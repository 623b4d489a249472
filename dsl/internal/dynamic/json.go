package dynamic

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"binlab/dsl/internal/machine"
)

const marshalSignature = "func() ([]uint8, error)"

// MarshalJSON encodes the value as encoding/json would if its type were native.
func (b Box) MarshalJSON() (text []byte, err error) {
	// As a call it is counted, which ends a value that contains itself.
	b.typ.Machine.Enter(func(*machine.Frame, []reflect.Value, []reflect.Value) { text, err = b.marshal() }, nil, nil)
	return text, err
}

func (b Box) marshal() ([]byte, error) {
	var plain any
	switch v := b.reflected(); {
	case v.Kind() == reflect.Pointer && v.IsNil():
	case b.typ.method("MarshalJSON", marshalSignature) != nil:
		out := b.call("MarshalJSON")
		return out[0].Bytes(), errorOf(out[1])
	case b.typ.method("MarshalText", marshalSignature) != nil:
		text, err := marshalAdapter{b}.MarshalText()
		if err != nil {
			return nil, err
		}
		plain = string(text)
	default:
		plain = b.mirrored("Marshal")
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // the caller's encoder decides
	err := encoder.Encode(plain)
	return text.Bytes(), err
}

// encodingSource spares x the detour through MarshalJSON, which would show in json's errors.
func encodingSource(x any) any {
	if b, ok := unbox(x); ok && b.typ.methodSet()["MarshalJSON"] == nil && b.typ.methodSet()["MarshalText"] == nil {
		return b.mirrored("Marshal")
	}
	return x
}

// decodingTarget returns what json.Unmarshal can fill in place of x.
func decodingTarget(x any) any {
	if b, ok := unbox(x); ok {
		return b.mirrored("Unmarshal")
	}
	return x
}

// mirrored returns the value as a type of the same layout that has the declared field names and tags.
func (b Box) mirrored(direction string) any {
	return machine.Reinterpret(b.reflected(), mirror(b.typ, direction, nil)).Interface()
}

func mirror(t *Type, direction string, enclosing []*Type) reflect.Type {
	if t.Native || t.Kind == reflect.Interface {
		return t.Repr
	}
	if slices.Contains(enclosing, t) {
		refuseJSON(t, "contains itself")
	}
	for _, name := range []string{direction + "JSON", direction + "Text", "IsZero"} {
		if t.methodSet()[name] != nil || t.Pointer != nil && t.Pointer.methodSet()[name] != nil {
			refuseJSON(t, "has the method "+name)
		}
	}
	enclosing = append(enclosing, t)
	switch t.Kind {
	case reflect.Pointer:
		return reflect.PointerTo(mirror(t.Elem, direction, enclosing))
	case reflect.Slice:
		return reflect.SliceOf(mirror(t.Elem, direction, enclosing))
	case reflect.Array:
		return reflect.ArrayOf(t.Len, mirror(t.Elem, direction, enclosing))
	case reflect.Map:
		return reflect.MapOf(mirror(t.Key, direction, enclosing), mirror(t.Elem, direction, enclosing))
	case reflect.Struct:
		return mirrorStruct(t, direction, enclosing)
	}
	return t.Repr
}

func mirrorStruct(t *Type, direction string, enclosing []*Type) reflect.Type {
	fields := make([]reflect.StructField, len(t.Fields))
	for i, field := range t.Fields {
		inner := field.Type
		if inner.Kind == reflect.Pointer {
			inner = inner.Elem
		}
		flattened := field.Embedded && inner.Kind == reflect.Struct
		fields[i] = reflect.StructField{Name: field.Name, Tag: reflect.StructTag(field.Tag), Anonymous: flattened}
		if !field.Exported {
			fields[i].Name = "Unexported_" + strconv.Itoa(i)
		}
		switch {
		case !field.Exported && !flattened || fields[i].Tag.Get("json") == "-":
			fields[i].Type, fields[i].Tag, fields[i].Anonymous = t.Repr.Field(i).Type, `json:"-"`, false
		case flattened && inner.Native && field.Type.Repr.NumMethod() > 0:
			refuseJSON(t, "embeds "+field.Type.Name)
		default:
			fields[i].Type = mirror(field.Type, direction, enclosing)
		}
	}
	return reflect.StructOf(fields)
}

func refuseJSON(t *Type, reason string) {
	panic(machine.Fatal(fmt.Sprintf("encoding/json cannot handle %s here, a type declared in a cell that %s; "+
		"copy the data to or from plain structs, slices and maps", t.Name, reason)))
}
