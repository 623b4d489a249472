package stdlib

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"binlab/sampling"
	"binlab/stdlib/saved"
)

// A shard computes only its share of each sample, yet its script must reach
// every later experiment. So stand-ins take the place of the other runs. They
// never enter the store, where a trial is filed under all that decides it: an
// experiment chosen from stand-in numbers is merely never asked for again.
type shard struct {
	index, count int

	mu sync.Mutex
	// unsaved is nil until a sample has stand-ins. From then on any value may
	// depend on them, so Save writes no file, and keeps here what Load may want.
	unsaved map[string]saved.Result
}

// Sharded reports whether the session is one of several shards, under binlab run
// --shard or binlab submit. A shard's samples have stand-ins for the runs of the
// other shards, so skip checks of results there, and files that you write yourself.
//
//	s := Trials(TwoChoice(), 1000, 1000, 100)
//	if !Sharded() && s.Gap().Mean() > 3 {
//		panic("the gap is too large")
//	}
//	s
func (l *Lab) Sharded() bool { return l.shard.count > 1 }

// standIn fills the gaps in runs, of which share are real, and returns the label for their sample.
func (l *Lab) standIn(e experiment, runs []sampling.Cardinalities, share int) string {
	known := slices.DeleteFunc(slices.Clone(runs), func(run sampling.Cardinalities) bool { return run.Bins() == 0 })
	if share == 0 {
		known = append(known, e.levelled())
	}
	for i, run := range runs {
		if run.Bins() == 0 {
			runs[i] = known[i%len(known)]
		}
	}

	s := &l.shard
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.unsaved == nil {
		s.unsaved = map[string]saved.Result{}
		l.host.Warn(fmt.Sprintf("Shard %d/%d computes only its share of the runs, so it reports and saves no results. "+
			"For those, run again with the same store and no --shard.", s.index, s.count))
	}
	return fmt.Sprintf("PARTIAL, NOT A RESULT: shard %d/%d has %d of %d runs", s.index, s.count, share, len(runs))
}

// levelled returns the balls of a checked experiment spread as evenly as can be.
func (e experiment) levelled() sampling.Cardinalities {
	balls := e.m
	if e.start != nil {
		balls += e.start.Balls()
	}
	load, rest := balls/e.n, balls%e.n
	x, _ := sampling.FromLevels([]sampling.Level{{Load: load, Bins: e.n - rest}, {Load: load + 1, Bins: rest}})
	return x
}

// withhold reports whether Save must not write, and then keeps r unless it has no runs.
func (s *shard) withhold(path string, r saved.Result) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.unsaved != nil && r.Runs != nil {
		s.unsaved[filepath.Clean(path)] = r
	}
	return s.unsaved != nil
}

func (s *shard) withheld(path string) (saved.Result, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r, ok := s.unsaved[filepath.Clean(path)]
	return r, ok
}
