package assist

import (
	"cmp"
	"fmt"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"binlab/dsl/internal/check"
	"binlab/dsl/internal/library"
)

// Doc is the help for one name.
type Doc struct{ Signature, Text, Example string }

func (a Assistant) doc(object types.Object) Doc {
	doc := a.Preloaded(preloadedKey(object))
	doc.Signature = a.signature(object)
	doc.Text = cmp.Or(doc.Text, a.comment(object))
	if doc.Text != "" {
		return doc
	}
	switch object := object.(type) {
	case *types.PkgName:
		doc.Text = "Documented at https://pkg.go.dev/" + object.Imported().Path()
	case *types.TypeName:
		doc.Text = methodList(object.Type())
	case *types.Var: // the help for its type is the next best thing
		if named := namedOf(object.Type()); named != nil {
			doc.Text = a.Preloaded(preloadedKey(named.Obj())).Text
		}
	case *types.Func:
		if pkg := object.Pkg(); pkg != nil && check.Qualifier(pkg) != "" {
			doc.Text = "Documented at https://pkg.go.dev/" + pkg.Path() + "#" + keyOf(object)
		}
	}
	return doc
}

func (a Assistant) signature(object types.Object) string {
	if key := preloadedKey(object); key != "" && a.Preloaded(key).Signature != "" {
		return a.Preloaded(key).Signature
	}
	switch object := object.(type) {
	case *types.PkgName:
		return fmt.Sprintf("import %q", object.Imported().Path())
	case *types.Builtin:
		return builtinSignature(object.Name())
	case *types.Const:
		return types.ObjectString(object, check.Qualifier) + " = " + object.Val().String()
	case *types.TypeName:
		if _, ok := object.Type().Underlying().(*types.Struct); ok && !object.Pos().IsValid() {
			return "type " + types.TypeString(object.Type(), check.Qualifier) + " struct{ ... }"
		}
	}
	return types.ObjectString(object, check.Qualifier)
}

// comment returns the // lines above a cell's declaration, or the one after it.
func (a Assistant) comment(object types.Object) string {
	c := a.Cells.At(object.Pos())
	if c == nil {
		return ""
	}
	if v, ok := object.(*types.Var); ok && (v.Kind() == types.ParamVar || v.Kind() == types.ResultVar || v.Kind() == types.RecvVar) {
		return ""
	}
	return c.CommentOn(object.Pos())
}

// preloadedKey returns "" for an object that is not preloaded.
func preloadedKey(object types.Object) string {
	if object.Pkg() == nil || object.Pkg().Path() != library.PreloadedPath {
		return ""
	}
	return keyOf(object)
}

func keyOf(object types.Object) string {
	if function, ok := object.(*types.Func); ok && function.Signature().Recv() != nil {
		if named := namedOf(function.Signature().Recv().Type()); named != nil {
			return named.Obj().Name() + "." + object.Name()
		}
	}
	return object.Name()
}

// namedOf returns the defined type that t is or points to, or nil.
func namedOf(t types.Type) *types.Named {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

func methodList(t types.Type) string {
	var names []string
	for _, selection := range typeutil.IntuitiveMethodSet(t, nil) {
		names = append(names, selection.Obj().Name())
	}
	if names == nil {
		return ""
	}
	return "Methods: " + strings.Join(names, ", ")
}

func builtinSignature(name string) string {
	return "func " + name + map[string]string{
		"append":  "(list []T, elements ...T) []T",
		"cap":     "(v T) int",
		"clear":   "(sliceOrMap T)",
		"close":   "(c chan<- T)",
		"complex": "(re, im float64) complex128",
		"copy":    "(to, from []T) int",
		"delete":  "(m map[K]V, key K)",
		"imag":    "(c complex128) float64",
		"len":     "(v T) int",
		"make":    "(T, size ...int) T",
		"max":     "(x T, others ...T) T",
		"min":     "(x T, others ...T) T",
		"new":     "(T) *T",
		"panic":   "(v any)",
		"print":   "(values ...any)",
		"println": "(values ...any)",
		"real":    "(c complex128) float64",
		"recover": "() any",
	}[name]
}
