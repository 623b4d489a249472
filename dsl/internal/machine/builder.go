package machine

import (
	"go/ast"
	"go/token"
	"reflect"
)

// An Op is an instruction that runs natively. It reads in and sets out, which
// never overlap except in a call. Both refer to live variables, so an Op copies
// what it keeps. It may replace elements of the slice in.
type Op func(f *Frame, out, in []reflect.Value)

// A Builder assembles one Function from moves, jumps and native instructions.
type Builder struct {
	fn      *Function
	printer printer
	blocks  []*block
	current *block
	labels  int
	// redirect, until the next instruction, can make the last one write another variable than its temporary.
	redirect func(temporary, v *Var) bool
}

// A block is a Yaegi function literal. All the blocks of a Function share its variables.
type block struct {
	statements []ast.Stmt
	marks      []*Label
	end        *Label
	// straight is the latest label, until a jump follows it.
	straight *Label
}

// A Label is a jump's target within one block.
type Label struct {
	id        int
	block     *block
	statement int
	polls     bool // a site follows before any jump or label
}

// NewBuilder starts a function. A trace leaves out one that is hidden.
func NewBuilder(name string, hidden bool, guard *Guard) *Builder {
	b := &Builder{fn: &Function{name: name, hidden: hidden, guard: guard, sites: []site{{}}}, printer: newPrinter()}
	b.openBlock()
	return b
}

// Var adds a variable. It keeps its value from an earlier call until it is set.
func (b *Builder) Var(t reflect.Type) *Var {
	v := &Var{typ: t, index: len(b.fn.vars)}
	b.fn.vars = append(b.fn.vars, v)
	return v
}

// Param adds the variable that receives the next argument.
func (b *Builder) Param(t reflect.Type) *Var {
	v := b.Var(t)
	b.fn.params = append(b.fn.params, v)
	return v
}

// Result names the variable, or the cell of one, that holds the next result after deferred calls have run.
func (b *Builder) Result(e Expr) { b.fn.results = append(b.fn.results, e.(place)) }

// Label returns a new label of the current block.
func (b *Builder) Label() *Label {
	b.labels++
	return &Label{id: b.labels, block: b.current}
}

// End returns the label that ends the current block.
func (b *Builder) End() *Label { return b.current.end }

// Reaches reports whether a label is in the current block.
func (b *Builder) Reaches(l *Label) bool { return l.block == b.current }

// Mark places a label at the next instruction.
func (b *Builder) Mark(l *Label) {
	l.statement = len(b.current.statements)
	b.current.marks = append(b.current.marks, l)
	b.current.straight, b.redirect = l, nil
}

// Jump continues at a label.
func (b *Builder) Jump(l *Label) { b.emit(b.printer.jump(l)) }

// JumpIf continues at a label if a condition has the wanted value.
func (b *Builder) JumpIf(condition Expr, want bool, l *Label) {
	switch c := condition.(type) {
	case Const:
		if c.Value.Bool() == want {
			b.Jump(l)
		}
	case Unary:
		b.JumpIf(c.X, !want, l)
	default:
		condition = b.interpretable(condition)
		b.locate(condition)
		b.emit(b.printer.branch(condition, want, l))
	}
}

// Poll ends the goroutine if the session has been interrupted. It belongs before
// each jump back to a label, and is left out if the code there polls anyway.
func (b *Builder) Poll(target *Label, pos token.Pos) {
	if !target.polls {
		b.enterSite(site{pos: pos})
	}
}

// Move sets a variable, or a part of one, to a value of the same type.
func (b *Builder) Move(destination, source Expr) {
	if native, ok := source.(Native); ok {
		if v, ok := destination.(*Var); len(native.Args) == 0 || ok && !mentions(native.Args, v) {
			b.instruction(native.Op, native.Pos, []place{b.place(destination)}, native.Args)
			return
		}
	}
	if hasView(source) || hasView(destination) {
		b.Do(move, token.NoPos, nil, source, destination)
		return
	}
	b.assign(destination, token.ASSIGN, source, token.NoPos)
}

func move(_ *Frame, _, in []reflect.Value) { in[1].Set(in[0]) }

func hasView(e Expr) bool {
	switch e.(type) {
	case View:
		return true
	case Field, Deref, Index:
		return hasView(operands(e)[0])
	}
	return false
}

// Assign is Move for the last use of source, which saves a copy if it is the latest result.
func (b *Builder) Assign(destination, source Expr) {
	v, _ := destination.(*Var)
	temporary, _ := source.(*Var)
	if v == nil || temporary == nil || b.redirect == nil || !b.redirect(temporary, v) {
		b.Move(destination, source)
	}
	b.redirect = nil
}

// Update is destination op= operand, for any arithmetic but shifts.
func (b *Builder) Update(destination Expr, op token.Token, operand Expr, pos token.Pos) {
	b.assign(destination, op+token.ADD_ASSIGN-token.ADD, operand, pos)
}

func (b *Builder) assign(destination Expr, op token.Token, source Expr, pos token.Pos) {
	source = b.interpretable(source)
	destination = b.interpretable(destination)
	if op == token.ASSIGN {
		b.locate(source, destination)
	} else {
		b.locate(Binary{Op: op + token.ADD - token.ADD_ASSIGN, X: destination, Y: source, Pos: pos})
	}
	b.emit(b.printer.assignment(destination, op, source))
}

// Temp evaluates an expression now, into a new variable.
func (b *Builder) Temp(e Expr) *Var {
	v := b.Var(e.Type())
	b.Move(v, e)
	return v
}

// Freeze evaluates an expression now, unless it is a constant.
func (b *Builder) Freeze(e Expr) Expr {
	if _, ok := e.(Const); ok {
		return e
	}
	return b.Temp(e)
}

// Operand evaluates as much of an expression as need not be done twice.
func (b *Builder) Operand(e Expr) Expr { return b.place(e) }

// Pin evaluates the operands that locate an assignment's destination, so that later assignments do not move it.
func (b *Builder) Pin(e Expr) Expr {
	switch e := e.(type) {
	case Deref:
		if !e.NonNil {
			e.X = b.Freeze(e.X)
		}
		return e
	case Field:
		return Field{b.Pin(e.X), e.Index}
	case View:
		return View{b.Pin(e.X), e.As}
	case Index:
		if e.X.Type().Kind() == reflect.Array {
			return Index{b.Pin(e.X), b.Freeze(e.I), e.Pos}
		}
		return Index{b.Freeze(e.X), b.Freeze(e.I), e.Pos}
	}
	return e
}

// Do runs an Op now and returns its results. The Op must not run interpreted code.
func (b *Builder) Do(op Op, pos token.Pos, results []reflect.Type, args ...Expr) []*Var {
	out, places := b.vars(results)
	b.offerRedirect(b.instruction(op, pos, places, args), args)
	return out
}

// Call is Do for an Op that may run interpreted code, or fail its frame.
func (b *Builder) Call(op Op, pos token.Pos, results []reflect.Type, args ...Expr) []*Var {
	out, places := b.vars(results)
	at := b.instruction(op, pos, places, args)
	b.emit(b.printer.leaveIfFailed(b.End()))
	b.offerRedirect(at, nil)
	return out
}

func (b *Builder) vars(types []reflect.Type) (vars []*Var, places []place) {
	for _, t := range types {
		v := b.Var(t)
		vars, places = append(vars, v), append(places, v)
	}
	return vars, places
}

func (b *Builder) offerRedirect(at int, inputs []Expr) {
	b.redirect = func(temporary, v *Var) bool {
		s := &b.fn.sites[at]
		if s.results != 1 || s.places[0] != place(temporary) || mentions(inputs, v) {
			return false
		}
		s.places[0] = v
		return true
	}
}

func (b *Builder) instruction(op Op, pos token.Pos, out []place, args []Expr) (at int) {
	s := site{op: op, pos: pos, results: len(out), places: out}
	for _, arg := range args {
		s.places = append(s.places, b.place(arg))
	}
	b.fn.operands = max(b.fn.operands, len(s.places))
	return b.enterSite(s)
}

func (b *Builder) enterSite(s site) (at int) {
	b.fn.sites = append(b.fn.sites, s)
	at = len(b.fn.sites) - 1
	b.emit(b.printer.site(at))
	if l := b.current.straight; l != nil {
		l.polls = true
	}
	return at
}

func (b *Builder) emit(statement ast.Stmt) {
	switch statement.(type) {
	case *ast.BranchStmt, *ast.IfStmt:
		b.current.straight = nil
	}
	b.current.statements = append(b.current.statements, statement)
	b.redirect = nil
}

func (b *Builder) openBlock() {
	b.current = &block{}
	b.current.end = b.Label()
	b.blocks = append(b.blocks, b.current)
}

func (b *Builder) closeBlock() {
	b.Mark(b.End())
	b.emit(&ast.BlockStmt{})
}

// Finish has Yaegi compile the function.
func (b *Builder) Finish() (*Function, error) {
	b.closeBlock()
	var err error
	b.fn.allocate, err = compile(b.printer.file(b.fn.vars, b.blocks), b.printer.symbols)
	return b.fn, err
}
