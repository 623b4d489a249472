package assist

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"binlab/dsl/internal/cell"
	"binlab/dsl/internal/check"
)

// Inspect returns help for the name at offset. Among a call's arguments it is
// for the function called, unless the name is itself a function, type or package.
func (a Assistant) Inspect(source string, offset int) (Doc, bool) {
	if len(source) > cell.MaxSize {
		return Doc{}, false
	}
	offset = clamp(source, offset)
	start, end := wordAt(source, offset)
	before := source[:end]
	c := a.parseBest(source, cell.Close(source), cell.Close(before+`"`), cell.Close(before+" "+probe), cell.Close(before))
	defer a.Cells.Remove(c)
	analysis := a.Scope.Analyze(c)

	path := c.PathTo(c.Pos(start))
	var object types.Object
	if name := nameAt(path); name != nil && start < end {
		object = resolve(analysis, name)
	}
	switch object.(type) {
	case nil, *types.Var, *types.Const, *types.Nil:
		if callee := resolve(analysis, calleeAround(c, path, c.Pos(offset))); callee != nil {
			object = callee
		}
	}
	if object == nil {
		return Doc{}, false
	}
	return a.doc(object), true
}

// nameAt returns the identifier at the end of path, or the selector that it ends.
func nameAt(path []ast.Node) ast.Expr {
	n := len(path)
	if n < 2 {
		return nil
	}
	if selector, ok := path[n-2].(*ast.SelectorExpr); ok && selector.Sel == path[n-1] {
		return selector
	}
	if name, ok := path[n-1].(*ast.Ident); ok {
		return name
	}
	return nil
}

// calleeAround returns the function of the call in whose parentheses pos lies,
// or that ends at pos. The body of a function literal is no longer in the call.
func calleeAround(c *cell.Cell, path []ast.Node, pos token.Pos) ast.Expr {
	if len(path) == 0 {
		path = c.PathTo(pos - 1)
	}
	for _, node := range slices.Backward(path) {
		switch node := node.(type) {
		case *ast.BlockStmt:
			return nil
		case *ast.CallExpr:
			if pos > node.Lparen {
				return node.Fun
			}
		}
	}
	return nil
}

// resolve finds by name what go/types does not record, as in code with errors.
func resolve(analysis check.Analysis, e ast.Expr) types.Object {
	var name *ast.Ident
	var candidates []types.Object
	switch e := e.(type) {
	case *ast.IndexExpr:
		return resolve(analysis, e.X)
	case *ast.IndexListExpr:
		return resolve(analysis, e.X)
	case *ast.SelectorExpr:
		name, candidates = e.Sel, analysis.Members(e.X)
	case *ast.Ident:
		name, candidates = e, analysis.Visible(e.Pos())
	default:
		return nil
	}
	if object := analysis.Info.ObjectOf(name); object != nil {
		return object
	}
	if i := slices.IndexFunc(candidates, func(object types.Object) bool { return object.Name() == name.Name }); i >= 0 {
		return candidates[i]
	}
	return nil
}
