package lower

// A loop tests at its end, and checks there for an interrupt. Each iteration
// gets its own copy of the loop's variables, if anything could tell.
//
//	for i := 0; i < n; i++ {    =>       i = new(0); goto test
//		keep(&i)                   body: keep(i)
//	}                              next: i = new(*i); *i += 1; poll
//	                               test: if *i < n { goto body }

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"binlab/dsl/internal/machine"
)

// loop emits the shape that all loops share. test jumps to its label to go on.
// A loop without advance moves on by a native instruction, which polls.
func (f *function) loop(test func(body *machine.Label), body, advance func()) {
	pos := f.targets[len(f.targets)-1].pos
	start, next, check := f.b.Label(), f.b.Label(), f.b.Label()
	f.targets[len(f.targets)-1].next = next
	f.b.Jump(check)
	f.b.Mark(start)
	body()
	f.b.Mark(next)
	if advance != nil {
		advance()
		f.b.Poll(start, pos)
	}
	f.b.Mark(check)
	test(start)
}

func (f *function) forStatement(s *ast.ForStmt) {
	f.statement(s.Init)
	if counter, limit, ok := f.counting(s); ok {
		f.b.Update(counter, token.SUB, machine.As(machine.ConstOf(1), counter.Type()), token.NoPos)
		f.loop(func(body *machine.Label) {
			f.b.Count(counter, f.expr(limit).Expr, body, s.Pos())
		}, func() { f.statement(s.Body) }, nil)
		return
	}
	f.loop(func(body *machine.Label) {
		if s.Cond == nil {
			f.b.Jump(body)
		} else {
			f.locate(s.Cond)
			f.jumpIf(s.Cond, true, body)
		}
	}, func() {
		f.statement(s.Body)
	}, func() {
		f.renewCells(s.Init)
		f.statement(s.Post)
	})
}

// counting recognises "i < limit; i++", for an int that the limit cannot see.
func (f *function) counting(s *ast.ForStmt) (counter *machine.Var, limit ast.Expr, ok bool) {
	test, _ := s.Cond.(*ast.BinaryExpr)
	step, _ := s.Post.(*ast.IncDecStmt)
	if test == nil || test.Op != token.LSS || step == nil || step.Tok != token.INC {
		return nil, nil, false
	}
	variable := func(node ast.Node) *types.Var {
		name, _ := node.(*ast.Ident)
		v, _ := f.info.Uses[name].(*types.Var)
		return v
	}
	v := variable(step.X)
	if f.locals[v] == nil || f.inCell[v] || variable(test.X) != v || f.typeOf(test.X).Kind != reflect.Int {
		return nil, nil, false
	}
	for node := range ast.Preorder(test.Y) {
		if variable(node) == v {
			return nil, nil, false
		}
	}
	return f.locals[v], test.Y, true
}

func (f *function) renewCells(init ast.Stmt) {
	if assignment, ok := init.(*ast.AssignStmt); ok {
		for _, e := range assignment.Lhs {
			name, _ := e.(*ast.Ident)
			if v, ok := f.info.Defs[name].(*types.Var); ok && f.inCell[v] {
				f.b.Move(f.locals[v], f.newCell(f.variable(v), v.Pos()).Expr)
			}
		}
	}
}
