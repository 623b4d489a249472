package stdlib

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"binlab/internal/textfile"
	"binlab/sampling"
	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/result"
	"binlab/stdlib/saved"
	"binlab/stdlib/table"
)

// Save writes a value to a file, in the format that the extension names, and
// replaces any file of that name.
//
//   - .json keeps a Cardinalities or a Sample exactly, for Load and LoadSample.
//   - .csv, .tex and .md hold the table of any result, as ToCSV, ToLaTeX and ToMarkdown give it.
//   - .svg, .pdf and .png hold a Figure, or the Plot of any result.
//
// A shard writes no file once it has skipped a run.
//
//	s := Trials(TwoChoice(), 1000, 1000, 100)
//	Save("runs.json", s)
//	Save("gap.tex", s.Gap())
//	Save("gap.pdf", Plot(s))
func (l *Lab) Save(path string, value any) {
	write, loadable := writerFor(path, value)
	if !l.shard.withhold(path, loadable) {
		badcall.Check("Save", write())
	}
}

// writerFor returns what writes the file, and what Load would then read from it, if anything.
func writerFor(path string, value any) (write func() error, loadable saved.Result) {
	asText := func(format func(table.Table) string) func() error {
		text := format(tableOf("Save", value))
		return func() error { return textfile.Write(path, []byte(text)) }
	}
	loadable = toSaved(value)
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		if loadable.Runs == nil {
			panic(badcall.New("Save", "JSON holds a Cardinalities or a Sample, and the value is %s: "+
				"save those, such as a Comparison's Samples() one by one, or use .csv", numbers.Describe(value)))
		}
		return func() error { return saved.Save(path, loadable) }, loadable
	case ".csv":
		return asText(table.Table.CSV), loadable
	case ".tex":
		return asText(table.Table.LaTeX), saved.Result{}
	case ".md":
		if prose, ok := value.(result.Prose); ok {
			return func() error { return textfile.Write(path, []byte(prose.String())) }, saved.Result{}
		}
		return asText(table.Table.Markdown), saved.Result{}
	case ".svg", ".pdf", ".png":
		figure := result.Drawing(value)
		return func() error { return figure.Save(path) }, saved.Result{}
	}
	panic(badcall.New("Save", "path is %q: end it in .json, .csv, .tex, .md, .svg, .pdf or .png", path))
}

// toSaved returns a result without runs for a value that cannot be loaded again.
func toSaved(value any) saved.Result {
	var r saved.Result
	var o result.Origin
	switch v := value.(type) {
	case result.Cardinalities:
		r.Runs = make([]sampling.Cardinalities, 1)
		r.Runs[0], o = result.Counts("Save", "the value", v)
	case result.Sample:
		r.Sample = true
		r.Runs, o = result.SampleParts("Save", v)
	}
	r.Process, r.Method, r.Placed, r.Detail, r.Version = o.Process, o.Method, o.Placed, o.Detail, o.Version
	r.Seeded, r.Seed, r.Draw, r.Trial = o.Draw > 0, o.Seed, o.Draw, o.Trial
	return r
}

// Load reads a Cardinalities: one that Save wrote, or real bin loads from CSV,
// with one load a row or with the columns load and count.
//
//	Save("loads.csv", FromLoads([]int{3, 0, 1, 1}))
//	x := Load("loads.csv")
//	Beside(x, ExpectedCardinalities(x.Bins(), x.Balls()))
func (l *Lab) Load(path string) result.Cardinalities {
	r, origin := l.load("Load", path)
	if r.Sample {
		panic(badcall.New("Load", "the file holds a Sample of %d runs: read it with LoadSample(%q)", len(r.Runs), path))
	}
	return result.NewCardinalities(r.Runs[0], origin)
}

// LoadSample reads a Sample that Save wrote.
//
//	Save("runs.json", Trials(TwoChoice(), 1000, 1000, 100))
//	LoadSample("runs.json").Gap()
func (l *Lab) LoadSample(path string) result.Sample {
	r, origin := l.load("LoadSample", path)
	if !r.Sample {
		panic(badcall.New("LoadSample", "the file holds one Cardinalities: read it with Load(%q)", path))
	}
	return result.NewSample(r.Runs, origin)
}

func (l *Lab) load(function, path string) (saved.Result, result.Origin) {
	r, withheld := l.shard.withheld(path)
	partial := fmt.Sprintf("PARTIAL, NOT A RESULT: shard %d/%d", l.shard.index, l.shard.count)
	if !withheld {
		var err error
		r, err = saved.Load(path)
		badcall.Check(function, err)
		if partial = ""; r.Warning != "" {
			l.host.Warn(r.Warning)
		}
	}
	return r, result.Origin{
		Process: cmp.Or(r.Process, filepath.Base(path)), Method: r.Method, Placed: r.Placed,
		Seed: r.Seed, Draw: r.Draw, Trial: r.Trial, Detail: r.Detail, Version: r.Version, Partial: partial,
	}
}
