package kernel

import (
	"context"
	"time"
)

// Jupyter's server discards output once any three seconds hold more than 3,000
// messages or 3 MB of streams. A burst plus three seconds at these rates is less.
const (
	messagesPerSecond = 500
	bytesPerSecond    = 500_000
	burst             = 2 * time.Second // worth of either rate
)

// pacer slows a cell's output to what the server lets through.
type pacer struct {
	// When all that was sent so far would have been, at the steady rates.
	messagesDue, bytesDue time.Time
}

func (p *pacer) sent(streamBytes int) {
	now := time.Now()
	p.messagesDue = later(p.messagesDue, now).Add(time.Second / messagesPerSecond)
	p.bytesDue = later(p.bytesDue, now).Add(time.Duration(streamBytes) * (time.Second / bytesPerSecond))
}

func (p *pacer) wait(ctx context.Context) {
	if ahead := time.Until(later(p.messagesDue, p.bytesDue)); ahead > burst {
		select {
		case <-time.After(ahead - burst):
		case <-ctx.Done():
		}
	}
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
