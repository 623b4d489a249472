package store

import "context"

// answerRow holds a rule's answers P[i] for the loads A and B+i.
type answerRow struct {
	A int       `json:"a"`
	B int       `json:"b"`
	P []float64 `json:"p"`
}

const (
	// answersPerRecord bounds a line, and the memory that answers wait in.
	answersPerRecord = 1 << 14
	// maxTiles bounds the memory of pairs already noted. Past it they are
	// forgotten, which costs only their being written twice.
	maxTiles = 1 << 20
)

// answerLog gathers a rule's answers, each pair of loads once.
type answerLog struct {
	noted   map[[2]int]uint64 // a bit for each pair of an 8 × 8 tile
	rows    []answerRow
	pending int
}

func (l *answerLog) note(a, b int, p float64) {
	if l.noted == nil || len(l.noted) > maxTiles {
		l.noted = make(map[[2]int]uint64)
	}
	tile, bit := [2]int{a >> 3, b >> 3}, uint64(1)<<(a&7<<3|b&7)
	if l.noted[tile]&bit != 0 {
		return
	}
	l.noted[tile] |= bit
	l.pending++
	if last := len(l.rows) - 1; last >= 0 && l.rows[last].A == a && l.rows[last].B+len(l.rows[last].P) == b {
		l.rows[last].P = append(l.rows[last].P, p)
		return
	}
	l.rows = append(l.rows, answerRow{a, b, []float64{p}})
}

// take returns the answers noted since the last call.
func (l *answerLog) take() []answerRow {
	rows := l.rows
	l.rows, l.pending = nil, 0
	return rows
}

// examiner asks a rule whether it still gives recorded answers.
type examiner struct {
	rule func(a, b int) float64
	// known spares the rule, which is slow, the same questions from every shard's log.
	known map[[2]int]float64
}

const maxKnown = 1 << 20

// agrees asks in the recorded order and stops at the first difference, so a
// changed rule is hardly asked about loads that its own trials would not meet.
// If it panics there, it is not the recorded rule.
func (e *examiner) agrees(ctx context.Context, rows []answerRow) (same bool) {
	defer func() { _ = recover() }()
	for _, row := range rows {
		for i, p := range row.P {
			if ctx.Err() != nil || e.ask(row.A, row.B+i) != p {
				return false
			}
		}
	}
	return true
}

func (e *examiner) ask(a, b int) float64 {
	p, known := e.known[[2]int{a, b}]
	if !known {
		p = e.rule(a, b)
		if len(e.known) < maxKnown {
			e.known[[2]int{a, b}] = p
		}
	}
	return p
}
