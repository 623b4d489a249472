package dsl_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestCells runs programs of the kinds that plain Yaegi gets wrong. They are
// model-written, and the outputs come from the Go compiler where it applies.
func TestCells(t *testing.T) {
	data, err := os.ReadFile("testdata/cells.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name, Stdout string
		Cells        []string
		Errors       []int // the cells that must fail
	}
	if err := json.Unmarshal(data, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			n := newNotebook(t)
			for i, source := range c.Cells {
				if _, err := n.Run(t.Context(), "cell", source); (err != nil) != slices.Contains(c.Errors, i) {
					t.Errorf("cell %d:\n%s\nerror: %v", i, source, err)
				}
			}
			if got := n.stdout.take(); got != c.Stdout {
				t.Errorf("printed %q, want %q", got, c.Stdout)
			}
		})
	}
}

// A step is a cell of a transcript and what must come of it.
type step struct {
	source, output  string
	failure, stderr []string
}

// TestTranscripts runs testdata/*.txt, in which a line is one of:
//
//	## the name of a new session
//	> the first line of a cell
//	. a further line of the cell
//	! part of the cell's error report
//	~ part of what the cell writes to standard error
//	a line that the cell prints or displays
func TestTranscripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("no transcripts")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, session := range strings.Split("\n"+string(data), "\n## ")[1:] {
			name, transcript, _ := strings.Cut(session, "\n")
			t.Run(name, func(t *testing.T) {
				n := newNotebook(t)
				for _, s := range parseTranscript(transcript) {
					n.follow(s)
				}
			})
		}
	}
}

func parseTranscript(transcript string) []step {
	var steps []step
	for line := range strings.SplitSeq(strings.TrimSpace(transcript), "\n") {
		mark, text, _ := strings.Cut(line, " ")
		if mark == ">" {
			steps = append(steps, step{source: text})
			continue
		}
		switch s := &steps[len(steps)-1]; mark {
		case ".":
			s.source += "\n" + text
		case "!":
			s.failure = append(s.failure, text)
		case "~":
			s.stderr = append(s.stderr, text)
		default:
			s.output += line + "\n"
		}
	}
	return steps
}

func (n *notebook) follow(s step) {
	output, failure := n.run(s.source)
	report := ""
	if failure != nil {
		report = failure.Error()
	}
	matches := func(text string, parts []string) bool {
		return (text == "") == (parts == nil) && !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
	}
	if stderr := n.stderr.take(); output != s.output || !matches(report, s.failure) || !matches(stderr, s.stderr) {
		n.t.Errorf("In[%d]: %s\noutput %q, want %q\nerror: %s\nwant %q\nstderr: %s\nwant %q",
			n.count, s.source, output, s.output, report, s.failure, stderr, s.stderr)
	}
}
