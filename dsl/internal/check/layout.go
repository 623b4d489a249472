package check

import (
	"go/ast"
	"go/token"
	"slices"

	"binlab/dsl/internal/cell"
)

// A layout arranges a cell as a Go package: declarations at package level, and
// statements in one function.
type layout struct {
	decls []ast.Decl
	// packageVars holds the var declarations of a cell without statements,
	// which are initialised in Go's order of dependency.
	packageVars []ast.Decl
	stmts       []ast.Stmt
	// variables are the names that stmts or packageVars define.
	variables map[string]bool
	// last is a final expression, which follows stmts.
	last ast.Expr
}

func layoutOf(c *cell.Cell) layout {
	l := layout{variables: map[string]bool{}}
	for _, stmt := range c.Stmts {
		for _, name := range definedNames(stmt) {
			l.variables[name.Name] = true
		}
	}
	if slices.ContainsFunc(c.Stmts, runsInOrder) {
		l.stmts = slices.Clone(c.Stmts)
	} else {
		for _, stmt := range c.Stmts {
			l.packageVars = append(l.packageVars, stmt.(*ast.DeclStmt).Decl)
		}
	}

	var callMain ast.Stmt
	for _, decl := range c.Decls {
		switch function, _ := decl.(*ast.FuncDecl); {
		case isEntry(function, "init"):
			l.stmts = append(l.stmts, call(&ast.FuncLit{Type: function.Type, Body: function.Body}))
			continue
		case isEntry(function, "main") && !slices.ContainsFunc(c.Stmts, mentioning("main")):
			callMain = call(&ast.Ident{NamePos: function.Name.Pos(), Name: "main"})
		}
		l.decls = append(l.decls, decl)
	}
	slices.SortFunc(l.stmts, func(a, b ast.Stmt) int { return int(a.Pos() - b.Pos()) })
	if callMain != nil {
		l.stmts = append(l.stmts, callMain)
	}
	if n := len(l.stmts); n > 0 {
		if last, ok := l.stmts[n-1].(*ast.ExprStmt); ok {
			l.stmts, l.last = l.stmts[:n-1], last.X
		}
	}
	return l
}

// runsInOrder is false for what a Go file could hold. That rules out
// `var x = x + 1`, which reads an earlier cell's x.
func runsInOrder(stmt ast.Stmt) bool {
	declStmt, ok := stmt.(*ast.DeclStmt)
	if !ok {
		return true
	}
	decl, ok := declStmt.Decl.(*ast.GenDecl)
	if !ok {
		return true
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		for _, value := range spec.Values {
			if slices.ContainsFunc(spec.Names, func(name *ast.Ident) bool { return reads(value, name.Name) }) {
				return true
			}
		}
	}
	return false
}

// reads reports whether name is in value, other than as a key or in a function literal.
func reads(value ast.Expr, name string) (found bool) {
	ast.Inspect(value, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			found = found || node.Name == name
		case *ast.SelectorExpr:
			found = found || reads(node.X, name)
			return false
		case *ast.KeyValueExpr:
			found = found || reads(node.Value, name)
			return false
		case *ast.FuncLit:
			return false
		}
		return true
	})
	return found
}

func mentioning(name string) func(ast.Stmt) bool {
	return func(stmt ast.Stmt) bool {
		_, ok := mentions(stmt)[name]
		return ok
	}
}

// isEntry reports whether decl reads `func name()`.
func isEntry(decl *ast.FuncDecl, name string) bool {
	return decl != nil && decl.Body != nil && decl.Name.Name == name && decl.Recv == nil &&
		decl.Type.TypeParams == nil && decl.Type.Params.NumFields() == 0 && decl.Type.Results == nil
}

func call(function ast.Expr) ast.Stmt {
	return &ast.ExprStmt{X: &ast.CallExpr{Fun: function, Lparen: function.Pos(), Rparen: function.End() - 1}}
}

// discard makes `_ = value`.
func discard(value ast.Expr) ast.Stmt {
	blank := &ast.Ident{NamePos: value.Pos(), Name: "_"}
	return &ast.AssignStmt{Lhs: []ast.Expr{blank}, TokPos: value.Pos(), Tok: token.ASSIGN, Rhs: []ast.Expr{value}}
}

// definedNames returns the names on the left of a := or in a var declaration.
func definedNames(stmt ast.Stmt) []*ast.Ident {
	var names []*ast.Ident
	switch stmt := stmt.(type) {
	case *ast.LabeledStmt:
		return definedNames(stmt.Stmt)
	case *ast.AssignStmt:
		for _, left := range stmt.Lhs {
			if name, ok := left.(*ast.Ident); ok && stmt.Tok == token.DEFINE {
				names = append(names, name)
			}
		}
	case *ast.DeclStmt:
		if decl, ok := stmt.Decl.(*ast.GenDecl); ok && decl.Tok == token.VAR {
			for _, spec := range decl.Specs {
				names = append(names, spec.(*ast.ValueSpec).Names...)
			}
		}
	}
	return slices.DeleteFunc(names, func(name *ast.Ident) bool { return name.Name == "_" })
}
