// Package badcall ends a cell with a one-line message. Preloaded functions
// return no errors: they panic with an [*Error], which the interpreter shows
// alone, at the line of the call.
package badcall

import "fmt"

// An Error is the panic value of a bad call.
type Error struct{ error }

// BadCall tells the interpreter to show the message without a "panic:" prefix.
func (*Error) BadCall() {}

// Unwrap exposes the cause, such as an interrupt or what a closure panicked with.
func (e *Error) Unwrap() error { return e.error }

// New returns the error for a bad call of the named function.
func New(function, format string, args ...any) *Error {
	return &Error{fmt.Errorf("%s: %w", function, fmt.Errorf(format, args...))}
}

// Check panics if err is not nil.
func Check(function string, err error) {
	if err != nil {
		panic(New(function, "%w", err))
	}
}
