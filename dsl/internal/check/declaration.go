package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// A declaration is one function, method, type or constant.
type declaration struct {
	kind     token.Token // FUNC, TYPE or CONST
	name     *ast.Ident
	receiver string // the name of a method's type
	// written is the declaration as the cell has it, perhaps a whole group.
	written ast.Decl
	// parts is the syntax that belongs to this name.
	parts []ast.Node
	// alone declares this name and no other.
	alone ast.Decl
	iota  int // a constant's place in its group

	// outer keeps the imports, preloaded names and built-ins that it was
	// written against, whatever later cells shadow.
	outer   map[string]types.Object
	uses    []string // the session's names that it depends on
	failure string   // why it no longer compiles, or ""
}

func (d *declaration) key() string {
	if d.receiver != "" {
		return d.receiver + "." + d.name.Name
	}
	return d.name.Name
}

func (d *declaration) contains(pos token.Pos) bool {
	return slices.ContainsFunc(d.parts, func(part ast.Node) bool { return encloses(part, pos) })
}

func encloses(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos < node.End() }

// isAlias reports whether d reads `type A = B`.
func (d *declaration) isAlias() bool {
	spec, ok := d.parts[0].(*ast.TypeSpec)
	return ok && spec.Assign.IsValid()
}

// declarationsOf lists what a function, type or constant declaration declares.
func declarationsOf(written ast.Decl) []*declaration {
	var list []*declaration
	switch decl := written.(type) {
	case *ast.FuncDecl:
		list = append(list, &declaration{kind: token.FUNC, name: decl.Name, receiver: receiverOf(decl),
			parts: []ast.Node{decl}, alone: decl})
	case *ast.GenDecl:
		if decl.Tok == token.CONST {
			list = constantsOf(decl)
			break
		}
		for _, spec := range decl.Specs {
			list = append(list, &declaration{kind: token.TYPE, name: spec.(*ast.TypeSpec).Name, parts: []ast.Node{spec},
				alone: group(token.TYPE, spec)})
		}
	}
	for _, d := range list {
		d.written = written
	}
	return slices.DeleteFunc(list, func(d *declaration) bool { return d.name.Name == "_" })
}

func constantsOf(decl *ast.GenDecl) []*declaration {
	var list []*declaration
	model := &ast.ValueSpec{} // whose type and values a bare name repeats
	for index, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		if len(spec.Values) > 0 {
			model = spec
		}
		for i, name := range spec.Names {
			own := &ast.ValueSpec{Names: []*ast.Ident{name}, Type: model.Type}
			d := &declaration{kind: token.CONST, name: name, parts: []ast.Node{name}, alone: group(token.CONST, own), iota: index}
			if model.Type != nil {
				d.parts = append(d.parts, model.Type)
			}
			if i < len(model.Values) {
				own.Values = model.Values[i : i+1]
				d.parts = append(d.parts, model.Values[i])
			}
			list = append(list, d)
		}
	}
	return list
}

// receiverOf returns the name of a method's type, "?" if it has none, and "" for a function.
func receiverOf(decl *ast.FuncDecl) string {
	if decl.Recv == nil {
		return ""
	}
	for node := range ast.Preorder(decl.Recv) {
		if field, ok := node.(*ast.Field); ok {
			for node := range ast.Preorder(field.Type) {
				if name, ok := node.(*ast.Ident); ok {
					return name.Name
				}
			}
		}
	}
	return "?"
}

func group(kind token.Token, spec ast.Spec) *ast.GenDecl {
	return &ast.GenDecl{TokPos: spec.Pos(), Tok: kind, Specs: []ast.Spec{spec}}
}

// keep notes what the names from outside the session meant. A constant that
// is checked alone has lost its place in the group, so its iota is among them.
func (d *declaration) keep(outer map[string]types.Object) {
	d.outer = outer
	if d.kind != token.CONST {
		return
	}
	d.outer = map[string]types.Object{}
	for name := range mentions(d.parts...) {
		if d.outer[name] = outer[name]; outer[name] == types.Universe.Lookup("iota") {
			d.outer[name] = types.NewConst(token.NoPos, nil, name, types.Typ[types.UntypedInt], constant.MakeInt64(int64(d.iota)))
		}
	}
}

// withoutCode returns a function that has the signature of decl and never returns.
func withoutCode(decl *ast.FuncDecl) *ast.FuncDecl {
	stub, at := *decl, decl.Body.Lbrace
	forever := &ast.ForStmt{For: at, Body: &ast.BlockStmt{Lbrace: at, Rbrace: at}}
	stub.Body = &ast.BlockStmt{Lbrace: at, List: []ast.Stmt{forever}, Rbrace: decl.Body.Rbrace}
	return &stub
}

// mentions returns the names in some syntax that a scope might resolve. A name
// maps to true if it stands before a dot, as a package's does.
func mentions(nodes ...ast.Node) map[string]bool {
	names := map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			if _, seen := names[node.Name]; !seen {
				names[node.Name] = false
			}
		case *ast.SelectorExpr:
			if name, ok := node.X.(*ast.Ident); ok {
				names[name.Name] = true
			}
			ast.Inspect(node.X, visit)
			return false
		}
		return true
	}
	for _, node := range nodes {
		ast.Inspect(node, visit)
	}
	delete(names, "_")
	return names
}
