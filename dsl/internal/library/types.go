package library

import (
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"binlab/dsl/internal/library/symbols"
)

// TypeOf returns a native type as go/types sees it.
func (l *Library) TypeOf(t reflect.Type) types.Type {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.typeOf(t)
}

// ReflectType undoes TypeOf. It fails for a type declared in source, such as iter.Seq.
func (l *Library) ReflectType(t *types.Named) (reflect.Type, bool) {
	if t == types.Universe.Lookup("error").Type() {
		return reflect.TypeFor[error](), true
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	native, ok := l.reflected[t]
	return native, ok
}

func (l *Library) objectOf(pkg *types.Package, symbol symbols.Symbol) types.Object {
	switch symbol.Kind {
	case symbols.Func:
		return types.NewFunc(token.NoPos, pkg, symbol.Name, l.signatureOf(symbol.Value.Type(), nil, 0, symbol.Params))
	case symbols.Var:
		return types.NewVar(token.NoPos, pkg, symbol.Name, l.typeOf(symbol.Value.Type()))
	case symbols.Const:
		return types.NewConst(token.NoPos, pkg, symbol.Name, l.typeOf(symbol.Value.Type()), constantOf(symbol.Value))
	case symbols.UntypedConst:
		return types.NewConst(token.NoPos, pkg, symbol.Name, types.Typ[symbol.Untyped], symbol.Exact)
	}
	t := l.typeOf(symbol.Value.Type().Elem())
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() == pkg && named.Obj().Name() == symbol.Name {
		return named.Obj()
	}
	return types.NewTypeName(token.NoPos, pkg, symbol.Name, t) // an alias, such as os.FileMode
}

// constantOf returns nil for a value that no constant can have.
func constantOf(value reflect.Value) constant.Value {
	switch {
	case value.CanInt():
		return constant.MakeInt64(value.Int())
	case value.CanUint():
		return constant.MakeUint64(value.Uint())
	case value.CanFloat():
		return constant.MakeFloat64(value.Float())
	case value.Kind() == reflect.String:
		return constant.MakeString(value.String())
	case value.Kind() == reflect.Bool:
		return constant.MakeBool(value.Bool())
	}
	return nil
}

func (l *Library) typeOf(t reflect.Type) types.Type {
	switch {
	case l.named[t] != nil:
		return l.named[t]
	case t == reflect.TypeFor[error]():
		return types.Universe.Lookup("error").Type()
	case t == reflect.TypeFor[any]():
		return types.Universe.Lookup("any").Type()
	case t.PkgPath() == "" || t.PkgPath() == "unsafe":
		return l.underlyingOf(t)
	case t.PkgPath() == "iter":
		return l.iteratorOf(t)
	}
	return l.namedOf(t)
}

func (l *Library) namedOf(t reflect.Type) types.Type {
	path, name := t.PkgPath(), t.Name()
	if exported, ok := l.exported[t]; ok {
		path, name = PreloadedPath, exported
	}
	pkg := l.packageAt(path)
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, name, nil), nil, nil)
	l.named[t], l.reflected[named] = named, t // first, as the type may mention itself
	named.SetUnderlying(l.underlyingOf(t))
	if t.Kind() == reflect.Interface {
		return named
	}
	for method := range reflect.PointerTo(t).Methods() {
		var receiver types.Type = named
		if _, onValue := t.MethodByName(method.Name); !onValue {
			receiver = types.NewPointer(named)
		}
		signature := l.signatureOf(method.Type, types.NewParam(token.NoPos, pkg, "", receiver), 1, nil)
		named.AddMethod(types.NewFunc(token.NoPos, pkg, method.Name, signature))
	}
	return named
}

// iteratorOf maps a compiled iter.Seq[T] to an instance of the one declared in source.
func (l *Library) iteratorOf(t reflect.Type) types.Type {
	var arguments []types.Type
	for parameter := range t.In(0).Ins() {
		arguments = append(arguments, l.typeOf(parameter))
	}
	name, _, _ := strings.Cut(t.Name(), "[")
	if pkg, err := l.load("iter"); err == nil {
		if instance, err := types.Instantiate(nil, pkg.Scope().Lookup(name).Type(), arguments, false); err == nil {
			return instance
		}
	}
	return l.underlyingOf(t)
}

func (l *Library) underlyingOf(t reflect.Type) types.Type {
	switch t.Kind() {
	case reflect.Array:
		return types.NewArray(l.typeOf(t.Elem()), int64(t.Len()))
	case reflect.Slice:
		return types.NewSlice(l.typeOf(t.Elem()))
	case reflect.Pointer:
		return types.NewPointer(l.typeOf(t.Elem()))
	case reflect.Map:
		return types.NewMap(l.typeOf(t.Key()), l.typeOf(t.Elem()))
	case reflect.Chan:
		directions := [...]types.ChanDir{reflect.RecvDir: types.RecvOnly, reflect.SendDir: types.SendOnly, reflect.BothDir: types.SendRecv}
		return types.NewChan(directions[t.ChanDir()], l.typeOf(t.Elem()))
	case reflect.Func:
		return l.signatureOf(t, nil, 0, nil)
	case reflect.Struct:
		return l.structOf(t)
	case reflect.Interface:
		var methods []*types.Func
		for method := range t.Methods() {
			methods = append(methods, types.NewFunc(token.NoPos, l.ownerOf(method.PkgPath), method.Name, l.signatureOf(method.Type, nil, 0, nil)))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	case reflect.UnsafePointer:
		return types.Typ[types.UnsafePointer]
	case reflect.Uint8:
		return types.Universe.Lookup("byte").Type()
	}
	return types.Universe.Lookup(t.Kind().String()).Type()
}

func (l *Library) structOf(t reflect.Type) types.Type {
	var fields []*types.Var
	var tags []string
	for field := range t.Fields() {
		fields = append(fields, types.NewField(token.NoPos, l.ownerOf(field.PkgPath), field.Name, l.typeOf(field.Type), field.Anonymous))
		tags = append(tags, string(field.Tag))
	}
	return types.NewStruct(fields, tags)
}

// ownerOf returns the package of an unexported name. Exported ones need none.
func (l *Library) ownerOf(path string) *types.Package {
	if path == "" {
		return nil
	}
	return l.packageAt(path)
}

// signatureOf leaves out the first skip parameters, where reflection puts a receiver.
func (l *Library) signatureOf(t reflect.Type, receiver *types.Var, skip int, names []string) *types.Signature {
	var parameters, results []*types.Var
	for i := skip; i < t.NumIn(); i++ {
		name := ""
		if i < len(names) {
			name = names[i]
		}
		parameters = append(parameters, types.NewParam(token.NoPos, nil, name, l.typeOf(t.In(i))))
	}
	for result := range t.Outs() {
		results = append(results, types.NewParam(token.NoPos, nil, "", l.typeOf(result)))
	}
	return types.NewSignatureType(receiver, nil, nil, types.NewTuple(parameters...), types.NewTuple(results...), t.IsVariadic())
}
