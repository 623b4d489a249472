// Package stdlib is what a cell sees preloaded.
package stdlib

import (
	"context"
	"math/rand/v2"
	"reflect"
)

// A Host is the notebook or terminal that a Lab works in.
type Host interface {
	// Context belongs to the running cell, and ends when that is interrupted.
	Context() context.Context
	// Display shows data, which is keyed by MIME type and always has text/plain.
	// The id is empty unless the output may be updated later.
	Display(data map[string]string, id string)
	// Update replaces the output with this id.
	Update(data map[string]string, id string)
	// Clear erases the cell's output; with wait, only once new output arrives.
	Clear(wait bool)
	// Progress is called often and from any goroutine. A fraction of 1 ends the work.
	Progress(label string, fraction float64)
	// Input asks the user for a line.
	Input(prompt string) (string, error)
	// Warn writes a line to standard error.
	Warn(text string)
}

// Config sets up a Lab.
type Config struct {
	Host Host
	// StoreDir, unless empty, keeps finished trials for later sessions.
	StoreDir string
	// Shards, unless 0, limits the session to share number Shard of the trials.
	Shard, Shards int
}

// A Lab holds the state behind one session's preloaded names.
type Lab struct{ host Host }

// New returns a Lab.
func New(config Config) (*Lab, error) { return &Lab{config.Host}, nil }

// Close releases the store.
func (l *Lab) Close() error { return nil }

// Symbols returns the preloaded names.
func (l *Lab) Symbols() map[string]reflect.Value { return map[string]reflect.Value{} }

// Source is behind a cell's rand.IntN and friends.
func (l *Lab) Source() rand.Source { return rand.NewPCG(1, 2) }

// A Doc is the help for one name.
type Doc struct{ Signature, Text, Example string }

// Docs returns the help for every preloaded name.
func Docs() map[string]Doc { return nil }
