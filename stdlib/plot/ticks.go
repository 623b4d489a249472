package plot

import (
	"math"
	"strconv"
	"strings"
)

// decimal is digits × 10^exponent. Labels made from it show no binary rounding.
type decimal struct{ digits, exponent int }

func (d decimal) value() float64 {
	v, _ := strconv.ParseFloat(strconv.Itoa(d.digits)+"e"+strconv.Itoa(d.exponent), 64) // out of range is infinite
	return v
}

// plain writes 1,250 or 0.05, with as many decimals as the exponent asks.
func (d decimal) plain() string {
	if d.digits < 0 {
		return "−" + decimal{-d.digits, d.exponent}.plain()
	}
	if d.digits == 0 {
		return "0"
	}
	text := strconv.Itoa(d.digits)
	if d.exponent >= 0 {
		return group(text + strings.Repeat("0", d.exponent))
	}
	text = strings.Repeat("0", max(0, 1-d.exponent-len(text))) + text
	dot := len(text) + d.exponent
	return group(text[:dot]) + "." + text[dot:]
}

// scientific writes 2.5×10¹⁷ or 10¹⁸.
func (d decimal) scientific() string {
	if d.digits < 0 {
		return "−" + decimal{-d.digits, d.exponent}.scientific()
	}
	text := strconv.Itoa(d.digits)
	power := d.exponent + len(text) - 1
	if d.digits == 0 || power == 0 {
		return d.plain()
	}
	ten := "10" + superscript(power)
	switch text = strings.TrimRight(text, "0"); {
	case text == "1":
		return ten
	case len(text) == 1:
		return text + "×" + ten
	}
	return text[:1] + "." + text[1:] + "×" + ten
}

func grouped(n int) string { return decimal{n, 0}.plain() }

func group(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// linearTicks marks the multiples of 1, 2 or 5 times a power of ten. Where
// labels would differ only in their last few of many digits, they count from
// the roundest tick, which is returned as the offset.
func linearTicks(from, to float64, whole bool) (ticks []tick, offset string) {
	const mostIntervals, mostDigits = 8, 1e6
	from, to = max(from, -math.MaxFloat64), min(to, math.MaxFloat64)
	least := to/mostIntervals - from/mostIntervals
	if whole && to-from >= 1 {
		least = max(least, 1)
	}
	step := roundStep(max(least, 1e-300))
	first, last := int(math.Ceil(from/step.value())), int(math.Floor(to/step.value()))

	origin := 0
	if max(-first, last)*step.digits >= mostDigits {
		origin = roundest(first*step.digits, last*step.digits, step.digits)
		offset = shorter(decimal{origin, step.exponent})
	}
	largest := decimal{max(origin-first*step.digits, last*step.digits-origin), step.exponent}.value()
	label := decimal.scientific
	if largest < 1e7 && largest >= 1e-3 || largest == 0 {
		label = decimal.plain
	}
	for k := first; k <= last; k++ {
		at := k * step.digits
		ticks = append(ticks, tick{decimal{at, step.exponent}.value(), label(decimal{at - origin, step.exponent})})
	}
	return ticks, offset
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that reaches least.
func roundStep(least float64) decimal {
	exponent := int(math.Floor(math.Log10(least)))
	for _, digits := range []int{1, 2, 5} {
		if step := (decimal{digits, exponent}); step.value() >= least {
			return step
		}
	}
	return decimal{1, exponent + 1}
}

// roundest returns the one of first, first+step, ..., last that ends in the most zeros.
func roundest(first, last, step int) int {
	best, mostZeros := first, -1
	for n := first; n <= last; n += step {
		text := strconv.Itoa(n)
		if zeros := len(text) - len(strings.TrimRight(text, "0")); zeros > mostZeros {
			best, mostZeros = n, zeros
		}
	}
	return best
}

func shorter(d decimal) string {
	plain, scientific := d.plain(), d.scientific()
	if len([]rune(plain)) <= len([]rune(scientific))+4 {
		return plain
	}
	return scientific
}

// logTicks marks an axis from 10^from to 10^to, or returns nil if it is too
// short to hold three round labels.
func logTicks(from, to float64) []tick {
	const mostLabels = 10
	stride := 1
	for _, stride = range []int{1, 2, 3, 5, 10, 20, 50, 100} {
		if (to-from)/float64(stride) <= mostLabels {
			break
		}
	}
	label := decimal.scientific
	if from > -4 && to < 5 {
		label = decimal.plain
	}
	var ticks []tick
	labels := 0
	for power := int(math.Floor(from)); float64(power) <= to; power++ {
		for digit := 1; digit <= 9; digit++ {
			d := decimal{digit, power}
			major := digit == 1 && power%stride == 0 || (digit == 2 || digit == 5) && to-from < 2.5
			minor := to-from < 8 || digit == 1 && stride <= 5
			switch at := float64(power) + math.Log10(float64(digit)); {
			case at < from || at > to || d.value() == 0 || !finite(d.value()):
			case major:
				ticks = append(ticks, tick{d.value(), label(d)})
				labels++
			case minor:
				ticks = append(ticks, tick{value: d.value()})
			}
		}
	}
	if labels < 3 && to-from < 2.5 {
		return nil
	}
	return ticks
}
