package check

import (
	"go/ast"
	"go/token"
	"go/types"

	"binlab/dsl/internal/cell"
)

// A use is a name within one part of a batch.
type use struct {
	part ast.Node
	name string
}

// bindNames gives each part the names that it mentions, before anything is resolved.
func (p *pass) bindNames() {
	for _, part := range p.parts {
		for name, beforeDot := range part.mentions {
			if object := p.resolve(part, name, beforeDot); object != nil {
				p.info.Scopes[part.file].Insert(object)
			}
		}
	}
}

// resolve returns nil for a name that the package declares, that a later pause binds, or that is undefined.
func (p *pass) resolve(part *part, name string, beforeDot bool) types.Object {
	b := p.scope.bindings[name]
	switch {
	case part.pinned[name] != nil:
		return part.pinned[name]
	case p.unhidden[use{part.id, name}]:
	case p.awaitsStatements(part, name):
		if _, ok := part.decl.(*ast.FuncDecl); ok {
			return nil
		}
		return p.standIn(name, cell.Problem{Message: "a constant or type cannot use " + name + ", a variable of this cell",
			Hint: "constants and types are declared before any statement runs; make " + name + " a constant, or this a variable"})
	case p.scope.pkg.Scope().Lookup(name) != nil:
		return nil
	case b == nil || p.imports[name] != nil:
	case p.failures[b.decl].dropped:
		return p.standIn(name, cell.Problem{Message: p.failures[b.decl].message})
	case b.object == nil:
		return p.standIn(name, cell.Problem{Message: b.decl.failure})
	case b.decl == nil:
		return p.settledVariable(b.object.(*types.Var))
	default:
		return b.object
	}
	object := p.outside(name, beforeDot)
	if object != nil {
		part.outer[name] = object
	}
	return object
}

// awaitsStatements reports whether, for this part, name is a variable that the statements define.
func (p *pass) awaitsStatements(part *part, name string) bool {
	return part != p.statements && p.packageVars == nil && p.variables[name]
}

// outside looks a name up among the imports, preloaded names, standard packages and built-ins.
func (b *batch) outside(name string, beforeDot bool) types.Object {
	s := b.scope
	for _, object := range []types.Object{b.imports[name], s.imports[name], s.lib.Preloaded().Scope().Lookup(name)} {
		if object != nil {
			return object
		}
	}
	if beforeDot {
		if path, ok := s.lib.PathOf(name); ok {
			if pkg, err := s.lib.Import(path); err == nil {
				return types.NewPkgName(token.NoPos, s.pkg, name, pkg)
			}
		}
	}
	return types.Universe.Lookup(name)
}

// standIn returns an object of which every use is the given problem.
func (p *pass) standIn(name string, problem cell.Problem) types.Object {
	object := types.NewVar(token.NoPos, p.scope.pkg, name, types.Typ[types.Invalid])
	p.unusable[object] = problem
	return object
}

// settledVariable returns nil if the variable's type is being declared again.
func (p *pass) settledVariable(v *types.Var) types.Object {
	settled := true
	visitNames(v.Type(), func(name *types.TypeName) {
		settled = settled && (name.Pkg() != p.scope.pkg || p.scope.pkg.Scope().Lookup(name.Name()) == nil)
	})
	if !settled {
		return nil
	}
	return p.retype(v)
}

// retype returns a variable whose type names the newest of each lineage.
func (p *pass) retype(v *types.Var) *types.Var {
	if p.retyped[v.Name()] != nil {
		return p.retyped[v.Name()]
	}
	t := p.renaming().apply(v.Type())
	if t == v.Type() {
		return v
	}
	p.retyped[v.Name()] = types.NewVar(v.Pos(), v.Pkg(), v.Name(), t)
	return p.retyped[v.Name()]
}

// bindVariables binds the variables that had to wait for the types.
func (p *pass) bindVariables() {
	p.keepTypes()
	for _, part := range p.parts {
		scope := p.info.Scopes[part.file]
		for name := range part.mentions {
			v, ok := p.scope.objectOf(name).(*types.Var)
			if ok && scope.Lookup(name) == nil && !p.supersedes(name) && !p.awaitsStatements(part, name) {
				scope.Insert(p.retype(v))
			}
		}
	}
}

// shareVariables lets the functions see what the statements defined.
func (p *pass) shareVariables() {
	defined := p.statementScope()
	for _, part := range p.parts[1:] {
		for name := range part.mentions {
			if v := defined.Lookup(name); v != nil && p.variables[name] {
				p.info.Scopes[part.file].Insert(v)
			}
		}
	}
}

func (p *pass) statementScope() *types.Scope {
	return p.info.Scopes[p.statements.decl.(*ast.FuncDecl).Type]
}

// unhide looks past a variable where it can only be an error. After `max := 3`,
// max(a, b) in another cell is still the built-in, and so a cell that reads
// `rand := rand.New(...)` can run twice.
func (p *pass) unhide() (found bool) {
	if len(p.problems) == 0 {
		return false
	}
	for _, part := range p.parts {
		for node := range ast.Preorder(part.decl) {
			name, ok := p.misusedVariable(node)
			if ok && p.info.Scopes[part.file].Lookup(name.Name) == p.info.Uses[name] && !p.unhidden[use{part.id, name.Name}] {
				p.unhidden[use{part.id, name.Name}] = true
				found = true
			}
		}
	}
	return found
}

// misusedVariable finds a call or a selector that fits what a variable hides, and not the variable.
func (p *pass) misusedVariable(node ast.Node) (*ast.Ident, bool) {
	variable := func(e ast.Expr) (*ast.Ident, types.Type) {
		name, _ := e.(*ast.Ident)
		if v, ok := p.info.Uses[name].(*types.Var); ok && v.Type() != types.Typ[types.Invalid] {
			return name, v.Type()
		}
		return nil, nil
	}
	switch node := node.(type) {
	case *ast.CallExpr:
		if name, t := variable(node.Fun); name != nil {
			_, callable := t.Underlying().(*types.Signature)
			return name, !callable && p.outside(name.Name, false) != nil
		}
	case *ast.SelectorExpr:
		if name, _ := variable(node.X); name != nil && p.info.Selections[node] == nil {
			pkg, ok := p.outside(name.Name, true).(*types.PkgName)
			return name, ok && pkg.Imported().Scope().Lookup(node.Sel.Name) != nil
		}
	}
	return nil, false
}
