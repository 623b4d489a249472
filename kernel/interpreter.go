package kernel

import (
	"context"
	"io"
)

// Interpreter is the language behind a kernel. Its methods are called one at a
// time. Offsets count bytes; the kernel converts to and from code points.
type Interpreter interface {
	// Execute runs a cell and returns the value to show, or nil. Cancelling
	// ctx interrupts it. A failure is best reported as an *Error.
	Execute(ctx context.Context, cell Cell, front Frontend) (Bundle, error)
	Complete(code string, offset int) Completion
	// Inspect returns help for the name at offset, or nil.
	Inspect(code string, offset int) Bundle
	// IsComplete returns "complete", "incomplete" or "invalid", and the
	// indent of the next line.
	IsComplete(code string) (status, indent string)
}

// Cell is code to execute.
type Cell struct {
	Code string
	// Name stands for the cell in error positions, such as "In[3]".
	Name string
}

// Frontend receives what a cell shows and answers what it asks, in order.
// It is safe for concurrent use.
type Frontend interface {
	Stdout() io.Writer
	Stderr() io.Writer
	// Display shows data. A non-empty id lets Update replace it later.
	Display(data Bundle, id string)
	Update(data Bundle, id string)
	// Clear removes the cell's output, with wait only when more arrives.
	Clear(wait bool)
	// Progress shows transient state, replacing the last; nil removes it.
	// It leaves nothing in a saved notebook.
	Progress(data Bundle)
	// ReadLine asks the user for a line, without its line break.
	ReadLine(ctx context.Context, prompt string) (string, error)
}

// Pager is a Frontend with a place for help, apart from the cell's output.
type Pager interface {
	Page(data Bundle)
}

// Bundle holds the forms of one value by MIME type. Binary forms are base64.
type Bundle map[string]string

// Completion lists what could replace code[Start:End].
type Completion struct {
	Matches    []Match
	Start, End int
}

// Match is one completion. Kind, such as "function", picks its icon.
type Match struct {
	Text, Kind, Signature string
}

// Error is a failed cell as Jupyter shows it.
type Error struct {
	Name, Message string
	// Traceback is the whole report, message included, a line an element.
	Traceback []string
	// Exit is the status that the cell asked to exit with, if that ended it.
	Exit *int
}

func (e *Error) Error() string { return e.Message }
