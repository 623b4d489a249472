package sampling

import "context"

// pollEvery is the number of draws between two looks at the context: about a millisecond.
const pollEvery = 1 << 14

// A stage is the part of a call's progress, from 0 to 1, that one step accounts for.
type stage struct{ from, to float64 }

func (s stage) at(fraction float64) float64 { return s.from + float64((s.to-s.from)*fraction) }

func (s stage) part(from, to float64) stage { return stage{s.at(from), s.at(to)} }

// A meter counts work, and now and then reports progress and looks for cancellation.
type meter struct {
	ctx      context.Context
	progress func(fraction float64) // may be nil
	stage    stage
	reported float64
	work     int
}

// due counts draws and reports whether it is time to poll.
func (m *meter) due(draws int) bool {
	m.work += draws
	return m.work >= pollEvery
}

// poll reports that done of the current stage's total is done, and returns the context's error.
func (m *meter) poll(done, total int) error {
	m.work = 0
	// A step that starts again must not move the report backwards.
	if fraction := m.stage.at(float64(done) / float64(total)); m.progress != nil && fraction > m.reported && fraction < 1 {
		m.reported = fraction
		m.progress(fraction)
	}
	return m.ctx.Err()
}
