package saved

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"binlab/internal/version"
	"binlab/sampling"
)

const (
	formatName    = "binlab-result"
	formatVersion = 1

	kindCardinalities = "cardinalities"
	kindSample        = "sample"
)

// envelope is what every version of the format has.
type envelope struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// header is a file without its runs. Its totals repeat what the runs add up to,
// which is how a changed digit or a lost run is noticed.
type header struct {
	envelope
	Kind    string `json:"kind"`
	Binlab  string `json:"binlab"`
	Process string `json:"process,omitempty"`
	Method  string `json:"method,omitempty"`
	Detail  string `json:"detail,omitempty"`
	Seed    *exact `json:"seed,omitempty"`
	Draw    exact  `json:"draw,omitempty"`
	Trial   exact  `json:"trial,omitempty"`
	Bins    exact  `json:"bins"`
	Balls   exact  `json:"balls"`
	Placed  exact  `json:"placed,omitempty"`
	Count   int    `json:"count"`
}

// exact is an integer written as a string, since many readers of JSON round
// numbers above 2^53.
type exact int

func (e exact) MarshalJSON() ([]byte, error) { return fmt.Appendf(nil, `"%d"`, int(e)), nil }

func (e *exact) UnmarshalJSON(data []byte) error {
	n, err := strconv.Atoi(strings.Trim(string(data), `"`))
	if err != nil {
		return fmt.Errorf("%.40s is not a whole number in plain digits", strings.Join(strings.Fields(string(data)), " "))
	}
	if data[0] != '"' && (n > 1<<53 || n < -1<<53) {
		return fmt.Errorf("%d is above 2^53 and not in quotes, so a program may have rounded it", n)
	}
	*e = exact(n)
	return nil
}

func encodeJSON(r Result) ([]byte, error) {
	if len(r.Runs) == 0 || r.Runs[0].Bins() == 0 {
		return nil, errors.New("the result is empty")
	}
	h := header{
		envelope: envelope{formatName, formatVersion}, Kind: kindCardinalities, Binlab: cmp.Or(r.Version, version.Number),
		Process: r.Process, Method: r.Method, Detail: r.Detail, Draw: exact(r.Draw), Trial: exact(r.Trial),
		Bins: exact(r.Runs[0].Bins()), Balls: exact(r.Runs[0].Balls()), Placed: exact(r.Placed), Count: len(r.Runs),
	}
	if r.Sample {
		h.Kind = kindSample
	}
	if r.Seeded {
		h.Seed = new(exact(r.Seed))
	}
	if err := h.check(r.Runs); err != nil {
		return nil, err
	}
	data, err := json.MarshalIndent(h, "", "  ")
	if err != nil {
		return nil, err
	}
	// The runs are written here to get one on each line.
	data = append(bytes.TrimSuffix(data, []byte("\n}")), ",\n  \"runs\": ["...)
	for _, run := range r.Runs {
		data = append(data, "\n    ["...)
		for _, l := range run.Levels() {
			data = fmt.Appendf(data, `["%d","%d"],`, l.Load, l.Bins)
		}
		data = append(data[:len(data)-1], "],"...)
		if len(data) > MaxFileSize-len("\n  ]\n}\n") {
			return nil, fmt.Errorf("the file would pass the limit of %d MiB: save fewer runs, or keep them with --store", MaxFileSize>>20)
		}
	}
	return append(data[:len(data)-1], "\n  ]\n}\n"...), nil
}

// check compares the runs with the header.
func (h header) check(runs []sampling.Cardinalities) error {
	switch {
	case h.Kind != kindCardinalities && h.Kind != kindSample:
		return fmt.Errorf("its kind is %.40q, not %q or %q", h.Kind, kindCardinalities, kindSample)
	case len(runs) == 0:
		return errors.New("it has no runs")
	case len(runs) != h.Count:
		return fmt.Errorf("its count of runs is %d, but it has %d", h.Count, len(runs))
	case h.Kind == kindCardinalities && len(runs) != 1:
		return fmt.Errorf("it has %d runs, but is not a sample", len(runs))
	case h.Placed < 0 || h.Placed > h.Balls:
		return fmt.Errorf("it has %d balls, of which %d cannot have been placed", h.Balls, h.Placed)
	}
	for i, run := range runs {
		if run.Bins() != int(h.Bins) || run.Balls() != int(h.Balls) {
			return fmt.Errorf("run %d has %d bins and %d balls, not %d and %d", i+1, run.Bins(), run.Balls(), h.Bins, h.Balls)
		}
	}
	return nil
}

func decodeJSON(text string) (Result, error) {
	// The version comes first: nothing else in a newer file can be judged.
	var e envelope
	err := json.Unmarshal([]byte(text), &e)
	syntax, broken := errors.AsType[*json.SyntaxError](err)
	switch {
	case broken && int(syntax.Offset) >= len(text) && strings.Contains(err.Error(), "end of JSON"):
		return Result{}, damaged(errors.New("it is cut short"))
	case broken:
		return Result{}, damaged(fmt.Errorf("line %d: %w", 1+strings.Count(text[:max(syntax.Offset-1, 0)], "\n"), err))
	case e.Format != formatName:
		return Result{}, fmt.Errorf(`this JSON is no result that binlab saved (it lacks "format": %q); give your own loads as CSV`, formatName)
	case e.Version > formatVersion:
		return Result{}, fmt.Errorf("the file has format version %d, and binlab %s reads up to %d: use a newer binlab",
			e.Version, version.Number, formatVersion)
	case e.Version < 1:
		return Result{}, damaged(errors.New("its format version is missing or not a whole number from 1 up"))
	}
	r, err := decodeVersion1(text)
	if err != nil {
		return Result{}, damaged(err)
	}
	return r, nil
}

func damaged(cause error) error { return fmt.Errorf("the file is damaged: %w", cause) }

func decodeVersion1(text string) (Result, error) {
	var file struct {
		header
		Runs [][][]exact `json:"runs"`
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&file); err != nil {
		if wrong, is := errors.AsType[*json.UnmarshalTypeError](err); is {
			return Result{}, fmt.Errorf("%q holds a misplaced %s", strings.TrimPrefix(wrong.Field, "header."), wrong.Value)
		}
		return Result{}, errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	r := Result{
		Sample: file.Kind == kindSample, Process: file.Process, Method: file.Method, Placed: int(file.Placed),
		Draw: int(file.Draw), Trial: int(file.Trial), Detail: file.Detail, Version: file.Binlab,
	}
	if file.Seed != nil {
		r.Seeded, r.Seed = true, int(*file.Seed)
	}
	for i, pairs := range file.Runs {
		run, err := decodeRun(pairs)
		if err != nil {
			return Result{}, fmt.Errorf("run %d: %w", i+1, err)
		}
		r.Runs = append(r.Runs, run)
	}
	return r, file.check(r.Runs)
}

func decodeRun(pairs [][]exact) (sampling.Cardinalities, error) {
	levels := make([]sampling.Level, len(pairs))
	for i, pair := range pairs {
		if len(pair) != 2 {
			return sampling.Cardinalities{}, fmt.Errorf("entry %d is not a pair of a load and its bins", i+1)
		}
		levels[i] = sampling.Level{Load: int(pair[0]), Bins: int(pair[1])}
	}
	return sampling.FromLevels(levels)
}
