package stepwise

// The inner loops. Each places one ball for each draw, and returns the index of the first draw that
// needs more care than it can give, or else the number of draws. None has a branch that depends on
// the decision, and the table kernels store to both bins, so that the processor knows the addresses
// early and overlaps many balls.

// An entry is 1 + floor(q·coinSides) for the probability q of the second sample, or unknown.
type entry = uint16

const (
	unknown   = 0
	coinBits  = 15
	coinSides = 1 << coinBits
)

func entryFor(q float64) entry { return entry(1 + int(q*coinSides)) }

// decideByTable needs entries for the probabilities 0 and 1 only.
//
//go:noinline
func decideByTable(cells []uint16, table []entry, width uint, draws []draw) int {
	for k := range draws {
		i, j := uint(draws[k].first), uint(draws[k].second)
		if i >= uint(len(cells)) || j >= uint(len(cells)) {
			return k
		}
		a := cells[i]
		e := table[uint(a)*width+uint(cells[j])]
		if e == unknown {
			return k
		}
		second := e >> coinBits
		cells[i] = a + 1 - second
		cells[j] += second
	}
	return len(draws)
}

// decideByCoin leaves a ball undecided if its coin agrees with q in all coinBits bits.
//
//go:noinline
func decideByCoin(cells []uint16, table []entry, width uint, draws, coins []draw) int {
	coins = coins[:len(draws)]
	for k := range draws {
		i, j := uint(draws[k].first), uint(draws[k].second)
		if i >= uint(len(cells)) || j >= uint(len(cells)) {
			return k
		}
		a := cells[i]
		e := table[uint(a)*width+uint(cells[j])]
		margin := coins[k].first + 1 - uint32(e)
		if e == unknown || margin == 0 {
			return k
		}
		second := uint16(margin >> 31)
		cells[i] = a + 1 - second
		cells[j] += second
	}
	return len(draws)
}

// decideByThreshold takes the second sample if the first is above f, and stops at a full cell.
//
//go:noinline
func decideByThreshold(cells []uint16, f int, full uint16, draws []draw) int {
	for k := range draws {
		i, j := uint(draws[k].first), uint(draws[k].second)
		if i >= uint(len(cells)) || j >= uint(len(cells)) {
			return k
		}
		a := cells[i]
		if a == full || cells[j] == full {
			return k
		}
		second := uint16(uint(f-int(a)) >> 63)
		cells[i] = a + 1 - second
		cells[j] += second
	}
	return len(draws)
}
