// Package symbols lists the compiled members of the standard packages that a cell may import.
// Yaegi's own tables stop at Go 1.22, lose the kinds of untyped constants and are built at
// start-up; these are current and built on demand.
package symbols

import (
	"go/constant"
	"go/types"
	"reflect"
)

//go:generate go run ./generate standard.go

// Kind says what sort of member a Symbol is.
type Kind int

// The kinds of symbol.
const (
	Func Kind = iota
	Var
	Type
	Const
	UntypedConst
)

// Symbol is one member of a package.
type Symbol struct {
	Name string
	Kind Kind
	// Value is the function, the addressable variable, the typed constant, or a nil pointer to the type.
	Value reflect.Value
	// Params names a function's parameters.
	Params []string
	// Exact and Untyped describe an untyped constant.
	Exact   constant.Value
	Untyped types.BasicKind
}

func function(name string, f any, params ...string) Symbol {
	return Symbol{Name: name, Kind: Func, Value: reflect.ValueOf(f), Params: params}
}

func variable(name string, pointer any) Symbol {
	return Symbol{Name: name, Kind: Var, Value: reflect.ValueOf(pointer).Elem()}
}

func typeName(name string, nilPointer any) Symbol {
	return Symbol{Name: name, Kind: Type, Value: reflect.ValueOf(nilPointer)}
}

func typed(name string, value any) Symbol {
	return Symbol{Name: name, Kind: Const, Value: reflect.ValueOf(value)}
}

func untyped(name string, kind types.BasicKind, value constant.Value) Symbol {
	return Symbol{Name: name, Kind: UntypedConst, Exact: value, Untyped: kind}
}
