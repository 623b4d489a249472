package store

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"binlab/sampling"
)

// Job is everything that decides the result of a trial, apart from its index.
// The number of trials is no part of it, so a longer run reuses a shorter one.
type Job struct {
	// Process names a built-in process exactly, with its parameters unrounded.
	Process     string
	Bins, Balls int
	// Stream is whatever decides the trials' random sources, such as the seed.
	Stream string
	// Options spells out those that change the draws.
	Options string
	// From is the state that the trials start from, or nil for empty bins.
	From *sampling.Cardinalities
	// Rule is the user's decision function, or nil for a built-in process. A
	// name cannot identify it, since it may read variables that change. So a
	// stored trial is reused only if Rule repeats every answer that it was given.
	Rule func(a, b int) float64
}

// Trial is one finished run of a job.
type Trial struct {
	Index  int
	Run    sampling.Cardinalities
	Method string
}

// description is the job as the log shows it, and what its key is the hash of.
func (j Job) description(version string) string {
	from := "empty"
	if j.From != nil {
		from = digest(j.From.String())
	}
	return fmt.Sprintf("binlab %s, process %q, user's rule %t, %d bins, %d balls, from %s, stream %q, options %q",
		version, j.Process, j.Rule != nil, j.Bins, j.Balls, from, j.Stream, j.Options)
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:keyLength/2])
}
