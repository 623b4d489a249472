package result

import (
	"fmt"
	"maps"
	"slices"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
)

// Beside sets results side by side, load by load: the bins of a Cardinalities,
// the mean bins of a Sample or of each row of a Comparison, and the theory of an
// Expectation. Each column has the name of its process.
//
//	Beside(Trials(TwoChoice(), 1e4, 1e4, 100), FluidLimit(TwoChoice(), 1e4, 1e4))
func Beside(results ...any) *Sheet {
	results = Flatten(results)
	if len(results) == 0 {
		panic(badcall.New("Beside", "there are no results: pass a Cardinalities, a Sample or an Expectation"))
	}
	var profiles []profile
	for _, r := range results {
		more := profilesOf("Beside", r)
		if more == nil {
			panic(badcall.New("Beside", "a result is %s: pass a Cardinalities, a Sample, a Comparison or an Expectation", numbers.Describe(r)))
		}
		profiles = append(profiles, more...)
	}

	s := &Sheet{title: "Bins at each load", columns: []string{"load"}, sources: results}
	var loads []int
	for _, p := range profiles {
		name := unusedName(p.name, s.columns)
		s.columns, s.notes = append(s.columns, name), append(s.notes, name+": "+p.note)
		loads = append(loads, p.loads...)
	}
	slices.Sort(loads)
	for _, load := range slices.Compact(loads) {
		row := []entry{wholeEntry(load)}
		for _, p := range profiles {
			row = append(row, p.at(load))
		}
		s.rows = append(s.rows, row)
	}
	return s
}

// unusedName numbers a name that is taken.
func unusedName(name string, taken []string) string {
	unused := name
	for i := 2; slices.Contains(taken, unused); i++ {
		unused = fmt.Sprintf("%s (%d)", name, i)
	}
	return unused
}

// Flatten replaces each list of results, such as a []Sample, by its elements.
func Flatten(values []any) []any {
	var flat []any
	for _, value := range values {
		items, _ := numbers.List(value)
		if len(items) > 0 && !slices.ContainsFunc(items, func(item any) bool { _, ok := item.(Displayable); return !ok }) {
			flat = append(flat, items...)
		} else {
			flat = append(flat, value)
		}
	}
	return flat
}

// A profile is a number of bins for each load.
type profile struct {
	name, note string
	loads      []int // ascending: those worth showing
	at         func(load int) entry
	// theory, for an Expectation, has the loads in its tails too.
	theory []int
}

// profilesOf returns nil for a value that has no bins by load.
func profilesOf(function string, value any) []profile {
	if r, ok := value.(tabular); ok {
		require(function, r)
	}
	switch v := value.(type) {
	case Cardinalities:
		p := profile{name: v.origin.Process, note: v.origin.describe(v.counts, "")}
		for _, level := range v.counts.Levels() {
			p.loads = append(p.loads, level.Load)
		}
		p.at = func(load int) entry { return wholeEntry(v.counts.Count(load)) }
		return []profile{p}
	case Expectation:
		p := profile{name: v.name, note: v.describe(), theory: v.Loads()}
		for _, level := range v.likely(0.01) {
			p.loads = append(p.loads, level.Load)
		}
		p.at = func(load int) entry { return entry{cell: v.cell(v.Count(load)), numeric: true, value: v.Count(load)} }
		return []profile{p}
	case Sample:
		return []profile{meanProfile(v)}
	case Comparison:
		profiles := make([]profile, len(v.rows))
		for i, row := range v.rows {
			if profiles[i] = meanProfile(row.Sample); v.axis != "" {
				profiles[i].name += ", " + v.axis + " = " + parameterCell(row.X).Text
			}
		}
		return profiles
	}
	return nil
}

func meanProfile(s Sample) profile {
	// Runs that lack a load are counted, not listed: with few bins, most runs lack most loads.
	counts := map[int][]int{}
	for _, run := range s.runs {
		for _, level := range run.Levels() {
			counts[level.Load] = append(counts[level.Load], level.Bins)
		}
	}
	factor := studentFactor(len(s.runs))
	at := func(load int) entry {
		values := counts[load]
		weights := slices.Repeat([]float64{1}, len(values))
		if lacking := len(s.runs) - len(values); lacking > 0 {
			values, weights = append(slices.Clip(values), 0), append(weights, float64(lacking))
		}
		base, offsets := offsetsOf(values)
		e := newEstimate(base, offsets, weights, len(s.runs))
		return meanEntry(e, e.stdErr()*factor)
	}
	return profile{name: s.origin.Process, note: s.describe(), loads: slices.Sorted(maps.Keys(counts)), at: at}
}
