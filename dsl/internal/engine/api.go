package engine

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
)

// A Unit is the type-checked syntax of one cell. The engine keeps the syntax
// and Info of generic functions, and never changes either.
type Unit struct {
	// Info has all its maps filled, Instances too.
	Info *types.Info
	// Funcs holds the functions and methods, generic or not. Types and constants need no code.
	Funcs []*ast.FuncDecl
	// Body holds the cell's statements in order. It may defer and return.
	Body []ast.Stmt
	// Globals lists the variables that this unit creates and that outlive it,
	// whether Body defines them or they are package-level. Each starts at zero.
	Globals []*types.Var
	// Result is the last expression, evaluated after Body. It may be nil or a tuple.
	Result ast.Expr
	// Replaces maps a new function, method or variable to an old one of
	// identical type, whose slot it shares: earlier code and closures see it.
	Replaces map[types.Object]types.Object
	// Stale maps earlier functions and methods that must no longer run to the
	// message with which a call to them fails.
	Stale map[types.Object]string
}

// A Refusal is valid Go that the engine cannot run correctly.
type Refusal struct {
	Pos     token.Pos
	Message string // names the construct and a workaround
}

func (r *Refusal) Error() string { return r.Message }

// ErrInterrupted is the error of a run whose context was cancelled.
var ErrInterrupted = errors.New("interrupted")

// A Panic is the error of a run that ended in a panic or a fatal error.
type Panic struct {
	Value   any     // what was passed to panic; nil for a fatal error
	Message string  // as Go prints it, without the "panic: " prefix
	Frames  []Frame // innermost first
}

func (p *Panic) Error() string { return p.Message }

// Unwrap returns the panic's value if that is an error, such as a library.Exit.
func (p *Panic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}

// A Frame is one interpreted call in progress.
type Frame struct {
	Pos      token.Pos // the statement or call that was running
	Function string    // "f", "T.m" or "func literal"; "" for a cell's own statements
}
