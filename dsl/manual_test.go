package dsl_test

import (
	"os"
	"strings"
	"testing"
)

func TestManualMatchesTheSession(t *testing.T) {
	data, err := os.ReadFile("../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	manual, n := string(data), newNotebook(t)
	block := func(language string) string {
		_, rest, _ := strings.Cut(manual, "```"+language+"\n")
		text, _, _ := strings.Cut(rest, "\n```")
		return text
	}
	n.expect(block("go"), "2")
	n.mustRun("n := 1e9")
	if _, failure := n.run("\nx := BinCardinalities(n, 100)"); failure == nil || failure.Error() != block("text") {
		t.Errorf("the manual's error now reads:\n%v", failure)
	}

	_, list, _ := strings.Cut(manual, "These are built in: ")
	list, _, _ = strings.Cut(strings.ReplaceAll(list, "\n", " "), ". ")
	var paths []string
	for _, match := range n.Complete(`import "`, len(`import "`)).Matches {
		paths = append(paths, "`"+match.Text+"`")
	}
	if want := strings.Join(paths, ", "); list != want {
		t.Errorf("the manual should list: %s", want)
	}
}
