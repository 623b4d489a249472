package dynamic

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// open starts a composite value, and returns what separates and ends its parts.
func (p *printer) open(it item, plain, plainEnd string) (separator, end string) {
	if p.goSyntax {
		p.write(it.typeName() + "{")
		return ", ", "}"
	}
	p.write(plain)
	return " ", plainEnd
}

func (p *printer) printStruct(it item) {
	separator, end := p.open(it, "{", "}")
	for i, field := range it.typ.Fields {
		if i > 0 {
			p.write(separator)
		}
		if p.goSyntax || p.verb == 'v' && p.state.Flag('+') {
			p.write(field.Name + ":")
		}
		part := it.part(it.typ.field(it.value, i), field.Type)
		if !field.Exported {
			part.hidden = true
			part.reopens = field.Embedded && (!it.hidden || it.reopens)
		} else if it.reopens {
			part.hidden = false
		}
		p.print(part)
	}
	p.write(end)
}

func (p *printer) printList(it item) {
	v := it.value
	if v.Type().Elem().Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb) {
		data := make([]byte, v.Len())
		for i := range data {
			data[i] = byte(v.Index(i).Uint())
		}
		p.printLeaf(it, data)
		return
	}
	p.printElements(it, "[", v.Len(), func(i int) { p.print(it.element(v.Index(i))) })
}

func (p *printer) printMap(it item) {
	type entry struct{ key, element reflect.Value }
	entries := make([]entry, 0, it.value.Len())
	for key, element := range it.value.Seq2() {
		entries = append(entries, entry{key, element})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return compareKeys(a.key, b.key) })
	p.printElements(it, "map[", len(entries), func(i int) {
		p.print(it.key(entries[i].key))
		p.write(":")
		p.print(it.element(entries[i].element))
	})
}

func (p *printer) printElements(it item, opening string, count int, element func(i int)) {
	if p.goSyntax && it.value.Kind() != reflect.Array && it.value.IsNil() {
		p.write(it.typeName() + "(nil)")
		return
	}
	separator, end := p.open(it, opening, "]")
	for i := range count {
		if i > 0 {
			p.write(separator)
		}
		if p.shown++; p.limit > 0 && p.shown > p.limit {
			p.write(fmt.Sprintf("... %d more", count-i))
			break
		}
		element(i)
	}
	p.write(end)
}

func (p *printer) printPointer(it item) {
	v := it.value
	if it.depth == 0 && v.Kind() == reflect.Pointer && !v.IsNil() {
		if target := it.element(v.Elem()); isContainer(target.value.Type()) || target.value.Kind() == reflect.Struct {
			p.write("&")
			p.print(target)
			return
		}
	}
	switch {
	case p.goSyntax && v.IsNil():
		p.write("(" + it.typeName() + ")(nil)")
	case p.goSyntax:
		p.write(fmt.Sprintf("(%s)(%#x)", it.typeName(), v.Pointer()))
	default:
		p.printLeaf(it, v.UnsafePointer())
	}
}

// compareKeys orders a map's keys as fmt documents.
func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.CanComplex():
		return cmp.Or(cmp.Compare(real(a.Complex()), real(b.Complex())), cmp.Compare(imag(a.Complex()), imag(b.Complex())))
	}
	switch a.Kind() {
	case reflect.String:
		return cmp.Compare(a.String(), b.String())
	case reflect.Bool:
		return cmp.Compare(fmt.Sprint(a.Bool()), fmt.Sprint(b.Bool()))
	case reflect.Struct:
		return compareParts(a, b, a.NumField(), reflect.Value.Field)
	case reflect.Array:
		return compareParts(a, b, a.Len(), reflect.Value.Index)
	case reflect.Interface:
		return compareDynamic(a.Elem(), b.Elem())
	}
	return cmp.Compare(a.Pointer(), b.Pointer())
}

func compareParts(a, b reflect.Value, count int, part func(reflect.Value, int) reflect.Value) int {
	for i := range count {
		if order := compareKeys(part(a, i), part(b, i)); order != 0 {
			return order
		}
	}
	return 0
}

// compareDynamic puts nil first. Go orders different types by their addresses; any order will do.
func compareDynamic(a, b reflect.Value) int {
	switch {
	case !a.IsValid() || !b.IsValid():
		return cmp.Compare(a.Kind(), b.Kind())
	case a.Type() != b.Type():
		return cmp.Compare(a.Type().String(), b.Type().String())
	}
	return compareKeys(a, b)
}
