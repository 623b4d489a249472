package check

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A cell's functions see the variables that its statements define, and the
// types of those are known only halfway through type-checking. go/types has no
// callback for that, but it asks Config.Sizes whenever it meets
// unsafe.Alignof, which cells cannot import. So declarations that call Alignof
// pause it at three moments:
//
//	type _ [unsafe.Alignof(0)]struct{} // scopes exist, and nothing is resolved yet
//	const _ = unsafe.Alignof(0)        // the types are resolved
//	func _() { the cell's statements }
//	func _() { _ = unsafe.Alignof(0) } // the statements are checked, and no other body is
//
// This relies on go/types taking types first and all else in source order.
type pauses struct {
	types.Sizes
	actions []func()
}

func (p *pauses) Alignof(types.Type) int64 {
	action := p.actions[0]
	p.actions = p.actions[1:]
	action()
	return 1
}

// Import implements types.Importer. A cell's own imports never reach go/types.
func (*pauses) Import(string) (*types.Package, error) { return types.Unsafe, nil }

// pauseFiles returns the files to put before and after the one with the statements.
func pauseFiles() (before, after *ast.File) {
	const unsafe = "unsafe·" // no cell can declare this name
	imported := func() ast.Decl {
		path := &ast.BasicLit{Kind: token.STRING, Value: `"unsafe"`}
		return group(token.IMPORT, &ast.ImportSpec{Name: ast.NewIdent(unsafe), Path: path})
	}
	pause := func() ast.Expr {
		zero := &ast.BasicLit{Kind: token.INT, Value: "0"}
		return &ast.CallExpr{Fun: &ast.SelectorExpr{X: ast.NewIdent(unsafe), Sel: ast.NewIdent("Alignof")}, Args: []ast.Expr{zero}}
	}
	array := &ast.ArrayType{Len: pause(), Elt: &ast.StructType{Fields: &ast.FieldList{}}}
	before = fileOf(imported(),
		group(token.TYPE, &ast.TypeSpec{Name: ast.NewIdent("_"), Type: array}),
		group(token.CONST, &ast.ValueSpec{Names: []*ast.Ident{ast.NewIdent("_")}, Values: []ast.Expr{pause()}}))
	return before, fileOf(imported(), functionOf([]ast.Stmt{discard(pause())}))
}

func fileOf(decls ...ast.Decl) *ast.File {
	return &ast.File{Name: ast.NewIdent("main"), Decls: decls}
}

func functionOf(stmts []ast.Stmt) *ast.FuncDecl {
	return &ast.FuncDecl{Name: ast.NewIdent("_"), Type: &ast.FuncType{Params: &ast.FieldList{}}, Body: &ast.BlockStmt{List: stmts}}
}
