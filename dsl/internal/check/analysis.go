package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"binlab/dsl/internal/cell"
)

// An Analysis is what go/types can tell about a cell that may have errors.
// It is valid until the scope checks another cell.
type Analysis struct {
	Info *types.Info
	pass *pass
}

// Analyze type-checks as much of a cell as it can, and changes nothing.
func (s *Scope) Analyze(c *cell.Cell) Analysis {
	b, _ := s.newBatch(c, layoutOf(c))
	p := b.check()
	if p.unhide() {
		p = b.check()
	}
	return Analysis{p.info, p}
}

// Visible lists by name what code at pos can refer to. The standard packages
// that were not imported are listed without their members.
func (a Analysis) Visible(pos token.Pos) []types.Object { return a.pass.visible(pos) }

// Members lists by name what can follow e and a dot.
func (a Analysis) Members(e ast.Expr) []types.Object { return a.pass.members(e) }

// Fields lists the fields that a composite literal can set.
func (a Analysis) Fields(literal *ast.CompositeLit) []types.Object { return a.pass.fields(literal) }

// ImportPaths lists the packages that a cell can import.
func (s *Scope) ImportPaths() []string { return slices.Sorted(slices.Values(s.lib.Paths())) }

// objects is a set of objects in which the first of each name wins.
type objects map[string]types.Object

func (set objects) add(object types.Object) {
	if object != nil && object.Name() != "_" && set[object.Name()] == nil {
		set[object.Name()] = object
	}
}

func (set objects) addScope(scope *types.Scope, accept func(types.Object) bool) {
	for _, name := range scope.Names() {
		if object := scope.Lookup(name); accept(object) {
			set.add(object)
		}
	}
}

func (set objects) sorted() []types.Object {
	var list []types.Object
	for _, name := range slices.Sorted(maps.Keys(set)) {
		list = append(list, set[name])
	}
	return list
}

func everything(types.Object) bool { return true }

func (p *pass) visible(pos token.Pos) []types.Object {
	set := objects{}
	addLocals := func(scope *types.Scope) {
		set.addScope(scope, func(object types.Object) bool {
			_, found := scope.LookupParent(object.Name(), pos)
			return found == object
		})
	}
	path := p.cell.PathTo(pos)
	for _, node := range slices.Backward(path) {
		switch function := node.(type) {
		case *ast.FuncDecl:
			node = function.Type
		case *ast.FuncLit:
			node = function.Type
		}
		if scope := p.info.Scopes[node]; scope != nil {
			addLocals(scope)
		}
	}
	if slices.ContainsFunc(p.decls, func(decl ast.Decl) bool { return encloses(decl, pos) }) {
		set.addScope(p.statementScope(), everything)
	} else {
		addLocals(p.statementScope())
	}

	s := p.scope
	set.addScope(s.pkg.Scope(), everything)
	for _, object := range p.imports {
		set.add(object)
	}
	for _, b := range s.bindings {
		if b.decl == nil || b.decl.receiver == "" {
			set.add(b.object)
		}
	}
	for _, object := range s.imports {
		set.add(object)
	}
	set.addScope(s.lib.Preloaded().Scope(), everything)
	for _, path := range s.lib.Paths() {
		name := packageName(path)
		if preferred, _ := s.lib.PathOf(name); preferred == path {
			set.add(types.NewPkgName(token.NoPos, s.pkg, name, types.NewPackage(path, name)))
		}
	}
	set.addScope(types.Universe, everything)
	return set.sorted()
}

func (p *pass) members(e ast.Expr) []types.Object {
	set := objects{}
	name, _ := e.(*ast.Ident)
	if pkg, ok := p.info.Uses[name].(*types.PkgName); ok {
		set.addScope(pkg.Imported().Scope(), types.Object.Exported)
		return set.sorted()
	}
	t := p.info.TypeOf(e)
	if t == nil {
		return nil
	}
	for _, selection := range typeutil.IntuitiveMethodSet(t, nil) {
		if p.accessible(selection.Obj()) {
			set.add(selection.Obj())
		}
	}
	if p.info.Types[e].IsType() {
		return set.sorted()
	}
	// Breadth first, so that a field hides deeper ones of its name.
	seen := map[*types.Struct]bool{}
	for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
		structure := structOf(queue[0])
		if structure == nil || seen[structure] {
			continue
		}
		seen[structure] = true
		for field := range structure.Fields() {
			if p.accessible(field) {
				set.add(field)
			}
			if field.Embedded() {
				queue = append(queue, field.Type())
			}
		}
	}
	return set.sorted()
}

func (p *pass) fields(literal *ast.CompositeLit) []types.Object {
	structure := structOf(p.info.TypeOf(literal))
	if structure == nil {
		return nil
	}
	set := objects{}
	for field := range structure.Fields() {
		if p.accessible(field) {
			set.add(field)
		}
	}
	return set.sorted()
}

func (p *pass) accessible(member types.Object) bool {
	return member.Exported() || member.Pkg() == p.scope.pkg
}

// structOf returns the struct that t is or points to, or nil.
func structOf(t types.Type) *types.Struct {
	if t == nil {
		return nil
	}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	structure, _ := t.Underlying().(*types.Struct)
	return structure
}
