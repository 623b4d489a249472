package dsl

import (
	"context"
	"errors"
)

var errNotYet = errors.New("cells cannot run yet")

// Session holds what cells have declared. Call its methods one at a time.
type Session struct{}

// New starts a session.
func New(Config) (*Session, error) { return &Session{}, nil }

// Run runs a cell.
func (s *Session) Run(ctx context.Context, name, source string) (Result, error) {
	return Result{}, errNotYet
}

// Complete lists what could stand at offset.
func (s *Session) Complete(source string, offset int) Completion {
	return Completion{Start: offset, End: offset}
}

// Inspect returns help for the name at offset.
func (s *Session) Inspect(source string, offset int) (Doc, bool) { return Doc{}, false }

// IsComplete tells whether source is a whole cell.
func IsComplete(source string) (status, indent string) { return "complete", "" }

// Names lists what cells have declared.
func (s *Session) Names() []Name { return nil }

// WithParameters replaces the initialisers of top-level variables.
func (s *Session) WithParameters(name, source string, values map[string]string) (string, error) {
	return "", errNotYet
}

// Flush waits for output.
func (s *Session) Flush() {}

// Close ends the session.
func (s *Session) Close() {}
