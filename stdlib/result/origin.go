// Package result holds the values that experiments return, and how each
// displays, exports and plots.
//
// Cells see every exported method, so what only the library needs is a
// function. The comments on preloaded names are the help that users read, and
// each ends with an example that the tests run.
package result

import (
	"fmt"
	"strings"

	"binlab/internal/version"
	"binlab/sampling"
	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/table"
)

// Origin is what it takes to make a result again, beside its numbers of bins and balls.
type Origin struct {
	Process, Method string
	// Placed is how many balls the process placed. The rest were there before.
	Placed int
	// Draw counts the random calls since Seed, from 1. It is 0 if nothing was drawn.
	Seed, Draw int
	// Trial is the index of a run in its Sample.
	Trial int
	// Detail names the options and inputs.
	Detail string
	// Version is that of the binlab that made a loaded result.
	Version string
	// Partial, in a shard, says how many of the runs are real.
	Partial string
}

const separator = " · "

func joinParts(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

// named keeps the name of a process that ran among the details, where it is needed to repeat the run.
func (o Origin) named(name string) Origin {
	if name == "" {
		panic(badcall.New("Named", "name is empty: pass the text for tables and legends"))
	}
	if o.Draw > 0 {
		o.Detail = joinParts(o.Process, o.Detail)
	}
	o.Process = name
	return o
}

// describe returns one line on a result with the bins and balls of x.
func (o Origin) describe(x sampling.Cardinalities, runs string) string {
	return joinParts(o.Partial, sizes(x.Bins(), x.Balls()), runs, o.Method, o.stream(), o.Detail, o.otherVersion())
}

func sizes(n, m int) string {
	return fmt.Sprintf("n = %s%sm = %s", table.Size(n), separator, table.Size(m))
}

func (o Origin) stream() string {
	switch {
	case o.Draw == 0:
		return ""
	case o.Trial > 0:
		return fmt.Sprintf("seed %d, draw %d, run %d", o.Seed, o.Draw, o.Trial)
	}
	return fmt.Sprintf("seed %d, draw %d", o.Seed, o.Draw)
}

func (o Origin) otherVersion() string {
	if o.Version == "" || o.Version == version.Number {
		return ""
	}
	return "binlab " + o.Version
}

// Displayable is a value that a notebook shows as more than text.
type Displayable interface {
	// MIMEBundle returns the forms in which a result displays, by MIME type:
	// text/plain, and HTML, Markdown or images.
	//
	//	FromLoads([]int{0, 1, 1}).MIMEBundle()["text/html"]
	MIMEBundle() map[string]string
	// String returns a value as plain text, which is how fmt prints it.
	//
	//	fmt.Println(FromLoads([]int{0, 1, 1}).String())
	String() string
}

// tabular is a result that displays as a table.
type tabular interface {
	// empty returns how to make one if this is the zero value, and otherwise "".
	empty() string
	table() table.Table
}

// view returns the table of a result, or the advice for a zero value.
func view(r tabular) table.Table {
	if advice := r.empty(); advice != "" {
		return table.Table{Notes: []string{advice}}
	}
	return r.table()
}

// require ends the cell if r is a zero value.
func require(function string, r tabular) {
	if advice := r.empty(); advice != "" {
		panic(badcall.New(function, "%s", advice))
	}
}

func adviceIf(empty bool, name, makers string) string {
	if !empty {
		return ""
	}
	return "the " + name + " is empty: make one with " + makers
}

// Export returns a result as a table that is complete and not rounded to fit a screen.
// Any other value gives a table without columns.
func Export(function string, value any) table.Table {
	r, ok := value.(tabular)
	if !ok {
		return table.Table{}
	}
	require(function, r)
	if abridged, ok := r.(interface{ fullTable() table.Table }); ok {
		return abridged.fullTable()
	}
	return r.table()
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return table.Group(n) + " " + noun + "s"
}
