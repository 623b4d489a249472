package dsl

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"binlab/dsl/internal/check"
	"binlab/dsl/internal/engine"
)

// Larger values are shown folded.
const (
	maxElements = 100
	maxText     = 50_000
)

// display chooses what to show of a cell's last expression. It may call String
// methods, so it runs where the cell's own code does.
func display(unit engine.Unit, values []any) Result {
	valueTypes := []types.Type{unit.Info.TypeOf(unit.Result)}
	if tuple, ok := valueTypes[0].(*types.Tuple); ok {
		valueTypes = nil
		for v := range tuple.Variables() {
			valueTypes = append(valueTypes, v.Type())
		}
	}
	if call, ok := ast.Unparen(unit.Result).(*ast.CallExpr); ok {
		last := len(values) - 1
		if values[last] == nil && types.Identical(valueTypes[last], types.Universe.Lookup("error").Type()) {
			if last == 0 || writes(typeutil.Callee(unit.Info, call)) {
				return Result{}
			}
			values = values[:last]
		}
	}
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = text(value, valueTypes[i])
	}
	return Result{Values: values, Text: folded(strings.Join(texts, " "), maxText)}
}

// writes reports whether callee is one of Go's functions that return a count of bytes written.
func writes(callee types.Object) bool {
	if callee == nil || callee.Pkg() == nil || check.Qualifier(callee.Pkg()) == "" {
		return false
	}
	return slices.ContainsFunc([]string{"Print", "Fprint", "Write", "Copy"}, func(verb string) bool {
		return strings.HasPrefix(callee.Name(), verb)
	})
}

// text shows a function by its type, since its address says nothing.
func text(value any, t types.Type) string {
	v := reflect.ValueOf(value)
	if _, ok := t.Underlying().(*types.Signature); ok && v.Kind() == reflect.Func && !v.IsNil() && v.NumMethod() == 0 {
		return types.TypeString(t, check.Qualifier)
	}
	return engine.Brief(value, maxElements)
}
