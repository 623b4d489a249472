package lower

// A type that is put in an interface has its method set written down for run time.
//
//	type Outer struct{ *Inner }    =>    Outer's set: {"Area": follow field 0, then call the slot of Inner.Area}
//	var s Shape = Outer{...}

import (
	"go/types"
	"reflect"

	"binlab/dsl/internal/dynamic"
)

// A member is a method that a selector can reach.
type member struct {
	name   string
	path   []int         // through embedded fields
	owner  *dynamic.Type // a named type or an interface
	object *types.Func   // nil in an interface
	// indirect is set if a pointer lies on the way, so that the receiver is addressable.
	indirect bool
}

func (m member) pointerReceiver() bool {
	if m.object == nil {
		return false
	}
	_, pointer := types.Unalias(m.object.Signature().Recv().Type()).(*types.Pointer)
	return pointer
}

// members finds methods level by level: a name is taken by its shallowest field or method, if that is the only one there.
func (tt *typeTable) members(t *dynamic.Type) map[string]member {
	found, taken, seen := map[string]member{}, map[string]bool{}, map[*dynamic.Type]bool{}
	for level := []member{tt.throughPointer(member{owner: t})}; len(level) > 0; {
		var next []member
		counts, methods := map[string]int{}, []member(nil)
		for _, at := range level {
			if seen[at.owner] {
				continue
			}
			methods = append(methods, tt.declaredMethods(at)...)
			for i, field := range at.owner.Fields {
				if field.Exported || !at.owner.Native {
					counts[field.Name]++
				}
				if field.Embedded && !at.owner.Native { // the library lists promoted methods as a type's own
					path := append(at.path[:len(at.path):len(at.path)], i)
					next = append(next, tt.throughPointer(member{path: path, owner: field.Type, indirect: at.indirect}))
				}
			}
		}
		for _, at := range level {
			seen[at.owner] = true
		}
		for _, method := range methods {
			counts[method.name]++
		}
		for _, method := range methods {
			if counts[method.name] == 1 && !taken[method.name] {
				found[method.name] = method
			}
		}
		for name := range counts {
			taken[name] = true
		}
		level = next
	}
	return found
}

func (tt *typeTable) throughPointer(at member) member {
	if _, named := tt.named[at.owner]; !named && at.owner.Kind == reflect.Pointer && at.owner.Elem.Kind != reflect.Interface {
		at.owner, at.indirect = at.owner.Elem, true
	}
	return at
}

func (tt *typeTable) declaredMethods(at member) (methods []member) {
	for _, required := range at.owner.Requires {
		at.name = required.Name
		methods = append(methods, at)
	}
	if named, ok := tt.named[at.owner]; ok {
		for method := range named.name.newest.Methods() {
			at.name, at.object = method.Name(), method
			methods = append(methods, at)
		}
	}
	return methods
}

// publish records the method sets of a type and of its parts, whose methods fmt calls.
func (c *compilation) publish(t *dynamic.Type, generation int) {
	if t == nil || t.Native || t.Kind == reflect.Interface || c.published[t] {
		return
	}
	c.published[t] = true
	c.undo = append(c.undo, func() { delete(c.published, t) })
	c.later(func() { c.recordMethods(t, generation) })
	c.publish(t.Pointer, generation)
	if t.Kind != reflect.Func {
		for _, part := range parts(t) {
			c.publish(part, generation)
		}
	}
}

// republish lets values that are already in interfaces see new methods.
func (c *compilation) republish() {
	for t := range c.published {
		c.later(func() { c.recordMethods(t, 0) })
	}
}

func (c *compilation) recordMethods(t *dynamic.Type, generation int) {
	methods := map[string]*dynamic.Method{}
	for name, m := range c.types.members(t) {
		if m.indirect || !m.pointerReceiver() {
			methods[name] = c.method(m, generation)
		}
	}
	c.installs = append(c.installs, func() { t.SetMethods(methods) })
}
