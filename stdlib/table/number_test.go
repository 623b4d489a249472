package table

import (
	"flag"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// Properties get the same cases every time, unless -rapid.seed says otherwise.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func TestNumbers(t *testing.T) {
	for _, test := range [][2]string{
		{Group(0), "0"}, {Group(999), "999"}, {Group(-100), "-100"}, {Group(-1000), "-1,000"},
		{Group(1<<53 + 1), "9,007,199,254,740,993"},
		{Size(1e5), "100,000"}, {Size(1e18), "1e18"}, {Size(25e8), "2.5e9"}, {Size(1e18 + 1), "1,000,000,000,000,000,001"},
		{Float(2, 6), "2"}, {Float(1.0/3, 6), "0.333333"}, {Float(-1234.5, 6), "-1,234.5"}, {Float(1234567, 3), "1,234,567"},
		{Float(1-1e-9, 6), "0.999999999"}, {Float(0.1+0.2, 6), "0.3"}, {Float(math.Nextafter(3, 0), 6), "3"}, {Float(0.999, 2), "0.999"},
		{Float(1e-7, 6), "1e-7"}, {Float(1.25e20, 6), "1.25e20"}, {Float(1e100, 6), "1e100"}, {Float(math.Inf(1), 6), "Inf"},
		{Significant(0.15348, 3), "0.153"}, {Significant(9.996, 3), "10.0"}, {Significant(-1234.5, 2), "-1,234"}, {Significant(2e-7, 2), "2.0e-7"},
		{Fixed(0, -0.001, 2), "0.00"}, {Fixed(1e18, 1.996, 2), "1,000,000,000,000,000,002.00"},
		{Fixed(1e18, -0.25, 2), "999,999,999,999,999,999.75"}, {Fixed(1e18, 1.6, 0), "1,000,000,000,000,000,002"},
		{Percent(0, 5), "0%"}, {Percent(5, 5), "100%"}, {Percent(1, 3), "33.33%"}, {Percent(2, 3), "66.67%"},
		{Percent(1, 1000), "0.100%"}, {Percent(1, 1e18), "1.00e-16%"}, {Percent(99_999, 1e5), "99.999%"},
		{Percent(1e18-1, 1e18), ">99.999999%"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}

func TestPercentIsCloseAndNeverWronglyNoneOrAll(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		whole := rapid.IntRange(2, 1<<62).Draw(t, "whole")
		part := rapid.IntRange(1, whole-1).Draw(t, "part")
		for _, part := range []int{part, whole - part} {
			text := Percent(part, whole)
			shown, err := strconv.ParseFloat(strings.Trim(text, ">%"), 64)
			exact := 100 * float64(part) / float64(whole)
			if err != nil || shown <= 0 || shown >= 100 || math.Abs(shown-exact) > 0.0051*min(exact, 1) {
				t.Fatalf("%d of %d shows as %s", part, whole, text)
			}
		}
	})
}
