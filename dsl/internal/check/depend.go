package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// isGlobal reports whether an object is one of the session's, earlier or new.
func (p *pass) isGlobal(object types.Object) bool {
	return p.topLevel[object] || p.scope.lineages[object] != nil
}

// dependencies returns the session's objects that some syntax names, and the
// session's types that its expressions have.
func (p *pass) dependencies(nodes ...ast.Node) map[types.Object]bool {
	found := map[types.Object]bool{}
	add := func(object types.Object) {
		if function, ok := object.(*types.Func); ok {
			object = function.Origin()
		}
		if p.isGlobal(object) {
			found[object] = true
		}
	}
	seen := map[types.Type]bool{}
	for _, root := range nodes {
		for node := range ast.Preorder(root) {
			e, ok := node.(ast.Expr)
			if !ok {
				continue
			}
			if name, ok := e.(*ast.Ident); ok {
				add(p.info.Uses[name])
			}
			if t := p.info.TypeOf(e); t != nil && !seen[t] {
				seen[t] = true
				visitNames(t, func(name *types.TypeName) { add(name) })
			}
		}
	}
	return found
}

// usesOf lists the names on which a declaration depends. A method is covered
// by the name of its type.
func (p *pass) usesOf(d *declaration) []string {
	var names []string
	for object := range p.dependencies(d.parts...) {
		if function, ok := object.(*types.Func); ok && function.Signature().Recv() != nil {
			continue
		}
		if object.Name() != d.key() {
			names = append(names, object.Name())
		}
	}
	return names
}

// literalDependencies returns what a function literal within root was compiled against.
func (p *pass) literalDependencies(literal *ast.FuncLit, root ast.Node) map[types.Object]bool {
	found := p.dependencies(literal)
	if !p.usesLocalDeclaration(literal) {
		return found
	}
	// A local constant or type may derive from any of the session's that root names.
	for object := range p.dependencies(root) {
		if isConstantOrType(object) {
			found[object] = true
		}
	}
	return found
}

func (p *pass) usesLocalDeclaration(literal *ast.FuncLit) bool {
	for node := range ast.Preorder(literal) {
		if name, ok := node.(*ast.Ident); ok {
			object := p.info.Uses[name]
			if isConstantOrType(object) && object.Pkg() == p.scope.pkg && !p.isGlobal(object) && !encloses(literal, object.Pos()) {
				return true
			}
		}
	}
	return false
}

func isConstantOrType(object types.Object) bool {
	switch object.(type) {
	case *types.Const, *types.TypeName:
		return true
	}
	return false
}

// A promotion is a selector in a function literal that reaches through
// embedded fields. A method that is added later may come before it.
type promotion struct {
	watcher
	selection *types.Selection
}

func (p *pass) promotionsIn(literal *ast.FuncLit) []*types.Selection {
	var list []*types.Selection
	for node := range ast.Preorder(literal) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if selection := p.info.Selections[selector]; selection != nil && len(selection.Index()) > 1 {
				list = append(list, selection)
			}
		}
	}
	return list
}

// disableOvertaken disables the literals whose selector a new method takes over.
func (p *pass) disableOvertaken(method *declaration) {
	if method.kind != token.FUNC || method.receiver == "" {
		return
	}
	for _, promoted := range p.scope.promotions[method.name.Name] {
		before := promoted.selection.Index()
		_, now, _ := types.LookupFieldOrMethod(p.renaming().apply(promoted.selection.Recv()), true, p.scope.pkg, method.name.Name)
		if len(now) != len(before) || !slices.Equal(now[:len(now)-1], before[:len(now)-1]) {
			promoted.disable(method.key(), p.cell)
		}
	}
}
