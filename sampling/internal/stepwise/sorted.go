package stepwise

import (
	"math/rand/v2"
	"slices"

	"binlab/sampling/internal/rule"
)

// sorted keeps the bins in order of load, so that an index is a rank. Bins of one load are
// interchangeable: a ball goes to the last of them, which keeps the order at a constant cost,
// however far apart the loads are.
type sorted struct {
	bins   *stream
	random *rand.Rand
	pause  func() error
	rule   rule.Rule

	groupOf       []uint32 // by rank
	groups        []group
	free          []uint32 // groups without bins
	buffer, ranks []int    // uniform ranks, and those of them not yet used
}

// A group is the bins of one load, which have the ranks from start up to end.
type group struct {
	load       int
	start, end uint32
}

func (s *sorted) load(state *rule.State) (err error) {
	s.groups, s.free = s.groups[:0], s.free[:0]
	start := uint32(0)
	s.groupOf, err = layOut(s.groupOf, state, s.pause, func(k int) uint32 {
		end := start + uint32(state.Counts[k])
		s.groups, start = append(s.groups, group{state.Loads[k], start, end}), end
		return uint32(len(s.groups) - 1)
	})
	return err
}

// refill draws ranks for at least one of the next balls.
func (s *sorted) refill(samples, balls int) {
	ranks := append(s.buffer[:0], s.ranks...)
	for len(ranks) < samples {
		draws := s.bins.peek(samples*balls/2 + 1)
		ranks = slices.Grow(ranks, 2*len(draws))
		for _, d := range draws {
			if d.first != rejected && d.second != rejected {
				ranks = append(ranks, int(d.first), int(d.second))
			}
		}
		s.bins.skip(len(draws))
	}
	s.buffer, s.ranks = ranks, ranks
}

// Load implements [rule.Bins].
func (s *sorted) Load(rank int) int { return s.groups[s.groupOf[rank]].load }

// Float64 implements [rule.Bins].
func (s *sorted) Float64() float64 { return s.random.Float64() }

func (s *sorted) place(balls int) (placed int, fits bool, err error) {
	for samples := s.rule.Samples(); placed < balls; placed++ {
		if len(s.ranks) < samples {
			s.refill(samples, balls-placed)
		}
		rank, err := s.rule.Pick(s.ranks[:samples], s)
		s.ranks = s.ranks[samples:]
		if err != nil {
			return placed, false, err
		}
		s.raise(s.groupOf[rank])
	}
	return placed, true, nil
}

// raise adds a ball to the last bin of a group.
func (s *sorted) raise(id uint32) {
	g := &s.groups[id]
	last := g.end - 1
	if int(g.end) < len(s.groupOf) {
		if next := s.groupOf[g.end]; s.groups[next].load == g.load+1 {
			s.groupOf[last], s.groups[next].start, g.end = next, last, last
			if g.start == g.end {
				s.free = append(s.free, id)
			}
			return
		}
	}
	if g.start == last {
		g.load++
		return
	}
	g.end = last
	raised := group{g.load + 1, last, last + 1}
	if len(s.free) == 0 {
		s.groupOf[last], s.groups = uint32(len(s.groups)), append(s.groups, raised)
		return
	}
	id, s.free = s.free[len(s.free)-1], s.free[:len(s.free)-1]
	s.groupOf[last], s.groups[id] = id, raised
}

func (s *sorted) store(state *rule.State) error {
	state.Loads, state.Counts = state.Loads[:0], state.Counts[:0]
	for rank := 0; rank < len(s.groupOf); {
		g := s.groups[s.groupOf[rank]]
		state.Loads, state.Counts = append(state.Loads, g.load), append(state.Counts, int(g.end-g.start))
		rank = int(g.end)
	}
	return nil
}
