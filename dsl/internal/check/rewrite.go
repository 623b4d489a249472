package check

import (
	"go/types"
	"slices"
)

// visitNames calls visit for each defined type, alias and type parameter that t is built from.
func visitNames(t types.Type, visit func(*types.TypeName)) {
	var parts []types.Type
	switch t := t.(type) {
	case *types.TypeParam:
		visit(t.Obj())
	case *types.Named:
		visit(t.Origin().Obj())
		parts = slices.Collect(t.TypeArgs().Types())
	case *types.Alias:
		visit(t.Origin().Obj())
		parts = []types.Type{types.Unalias(t)}
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	case *types.Signature:
		parts = []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case *types.Union:
		for term := range t.Terms() {
			parts = append(parts, term.Type())
		}
	case *types.Interface:
		parts = slices.Collect(t.EmbeddedTypes())
		for method := range t.ExplicitMethods() {
			parts = append(parts, method.Type())
		}
	}
	for _, part := range parts {
		visitNames(part, visit)
	}
}

// A renaming maps each defined type and type parameter to the one that takes
// its place, which may be itself.
type renaming func(*types.TypeName) *types.TypeName

// apply returns t itself if nothing in it is renamed.
func (r renaming) apply(t types.Type) types.Type {
	renamed := false
	visitNames(t, func(name *types.TypeName) { renamed = renamed || !name.IsAlias() && r(name) != name })
	if !renamed {
		return t
	}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return r(t.Obj()).Type()
	case *types.Named:
		return r.named(t)
	case *types.Pointer:
		return types.NewPointer(r.apply(t.Elem()))
	case *types.Slice:
		return types.NewSlice(r.apply(t.Elem()))
	case *types.Array:
		return types.NewArray(r.apply(t.Elem()), t.Len())
	case *types.Chan:
		return types.NewChan(t.Dir(), r.apply(t.Elem()))
	case *types.Map:
		return types.NewMap(r.apply(t.Key()), r.apply(t.Elem()))
	case *types.Signature:
		return r.signature(t)
	case *types.Struct:
		var fields []*types.Var
		var tags []string
		for i := range t.NumFields() {
			f := t.Field(i)
			fields = append(fields, types.NewField(f.Pos(), f.Pkg(), f.Name(), r.apply(f.Type()), f.Embedded()))
			tags = append(tags, t.Tag(i))
		}
		return types.NewStruct(fields, tags)
	case *types.Union:
		var terms []*types.Term
		for term := range t.Terms() {
			terms = append(terms, types.NewTerm(term.Tilde(), r.apply(term.Type())))
		}
		return types.NewUnion(terms)
	case *types.Interface:
		var methods []*types.Func
		for m := range t.ExplicitMethods() {
			methods = append(methods, types.NewFunc(m.Pos(), m.Pkg(), m.Name(), r.signature(m.Signature())))
		}
		return types.NewInterfaceType(methods, r.list(slices.Collect(t.EmbeddedTypes()))).Complete()
	}
	return t
}

func (r renaming) named(t *types.Named) types.Type {
	origin := r(t.Origin().Obj()).Type()
	if t.TypeArgs().Len() == 0 {
		return origin
	}
	// Without validation, Instantiate returns no error.
	instance, _ := types.Instantiate(nil, origin, r.list(slices.Collect(t.TypeArgs().Types())), false)
	return instance
}

// signature drops the receiver and the list of type parameters.
func (r renaming) signature(t *types.Signature) *types.Signature {
	tuple := func(t *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range t.Variables() {
			vars = append(vars, types.NewParam(v.Pos(), v.Pkg(), v.Name(), r.apply(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, tuple(t.Params()), tuple(t.Results()), t.Variadic())
}

func (r renaming) list(list []types.Type) []types.Type {
	for i, t := range list {
		list[i] = r.apply(t)
	}
	return list
}

// withParameters extends r to take one list of type parameters to another.
// It fails if they differ in number or in their constraints.
func (r renaming) withParameters(from, to *types.TypeParamList) (renaming, bool) {
	if from.Len() != to.Len() {
		return nil, false
	}
	var extended renaming = func(name *types.TypeName) *types.TypeName {
		for i := range from.Len() {
			if from.At(i).Obj() == name {
				return to.At(i).Obj()
			}
		}
		return r(name)
	}
	for i := range from.Len() {
		if !extended.identical(from.At(i).Constraint(), to.At(i).Constraint()) {
			return nil, false
		}
	}
	return extended, true
}

func (r renaming) identical(old, new types.Type) bool { return types.Identical(r.apply(old), new) }
