package plot

import (
	"math"
	"slices"
)

// ruler maps values to fractions of an axis. gonum/plot sees only those
// fractions, which spares it ranges that it would panic on or round away.
type ruler struct {
	log      bool
	from, to float64 // the ends, as coordinates
	slot     float64 // the room for one group of bars, as a coordinate
	ticks    []tick
	offset   string // what linear tick labels are counted from, if not zero
}

// tick is a mark on an axis; a minor one has no label.
type tick struct {
	value float64
	label string
}

// shrink keeps the distance between any two coordinates, padded, finite.
const shrink = 8

func (r *ruler) coordinate(v float64) float64 {
	if r.log {
		return math.Log2(max(v, 0)) * (math.Ln2 / math.Ln10) // Log10 is wrong below 1e-308
	}
	return v / shrink
}

// at returns the place of v, from 0 to 1. Only the end of an error bar or the
// foot of a bar can lie off the axis, and stops at its end.
func (r *ruler) at(v float64) float64 {
	return min(max((r.coordinate(v)-r.from)/(r.to-r.from), 0), 1)
}

// cover sets the ends to the range of those values that have a coordinate.
func (r *ruler) cover(values []float64) {
	r.from, r.to = math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if c := r.coordinate(v); finite(c) {
			r.from, r.to = min(r.from, c), max(r.to, c)
		}
	}
}

// makeRoomForBars gives each bar the least distance between two of them.
func (r *ruler) makeRoomForBars(values []float64) {
	if len(values) == 0 {
		return
	}
	slices.Sort(values)
	r.slot = math.Inf(1)
	for i := 1; i < len(values); i++ {
		if d := r.coordinate(values[i]) - r.coordinate(values[i-1]); d > 0 {
			r.slot = min(r.slot, d)
		}
	}
	room := r.slot / 2
	if math.IsInf(r.slot, 1) {
		r.slot = 1.0 / shrink
		room = 1.5 * r.slot
	}
	r.from = min(r.from, r.coordinate(values[0])-room)
	r.to = max(r.to, r.coordinate(values[len(values)-1])+room)
}

// pad moves both ends outward by a share of the length, and opens a range too
// narrow for float64 to subdivide.
func (r *ruler) pad(share float64) {
	size := max(math.Abs(r.from), math.Abs(r.to))
	room := share * (r.to - r.from)
	switch {
	case r.log && r.to-r.from < 1e-9:
		room = 1
	case r.log:
	case size < 1e-290:
		room = r.coordinate(1)
	case r.to == r.from:
		room = max(size/2, min(size, r.coordinate(1)))
	default:
		room = max(room, size*1e-14)
	}
	r.from, r.to = r.from-room, r.to+room
}

// mark chooses the ticks. With whole set, none falls between two integers.
func (r *ruler) mark(whole bool) {
	if r.log {
		if r.ticks = logTicks(r.from, r.to); r.ticks == nil {
			r.ticks, r.offset = linearTicks(math.Pow(10, r.from), math.Pow(10, r.to), whole)
		}
		return
	}
	r.ticks, r.offset = linearTicks(r.from*shrink, r.to*shrink, whole)
}

func categoryRuler(names []string, values []float64) ruler {
	r := ruler{slot: 1.0 / shrink}
	r.cover([]float64{min(slices.Min(values), 0) - 0.6, max(slices.Max(values), float64(len(names)-1)) + 0.6})
	for i, name := range names {
		r.ticks = append(r.ticks, tick{float64(i), name})
	}
	return r
}
