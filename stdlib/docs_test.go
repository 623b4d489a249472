package stdlib

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"binlab/stdlib/internal/reference"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md")

const (
	referencePath   = "../docs/reference.md"
	referenceMarker = "<!-- The rest is generated from doc comments: go generate ./stdlib -->\n"
)

func TestEveryNameHasHelp(t *testing.T) {
	docs, known := Docs(), map[string]bool{}
	for _, section := range new(Lab).sections() {
		for _, symbol := range section.symbols {
			for _, key := range symbol.keys() {
				known[key] = true
				doc, name := docs[key], key[strings.LastIndex(key, ".")+1:]
				if !strings.Contains(doc.Signature, name) || !strings.Contains(doc.Text, name) || !strings.Contains(doc.Example, name) {
					t.Errorf("%s needs a doc comment that ends in an example of it, in a file that is embedded; got %+v", key, doc)
				}
			}
		}
	}
	for key := range readEntries() {
		if !known[key] && !strings.HasPrefix(key, "Displayable.") {
			t.Errorf("%s has help for users but is not preloaded", key)
		}
	}
}

func TestHelpReadsAsInACell(t *testing.T) {
	docs := Docs()
	for key, want := range map[string]string{
		"Trials":     "func Trials(p Process, n, m, count int, options ...Option) Sample",
		"Sample.Gap": "func (s Sample) Gap() Distribution",
		"Sheet.Add":  "func (s *Sheet) Add(values ...any) *Sheet",
		"Sample":     "type Sample",
	} {
		if got := docs[key].Signature; got != want {
			t.Errorf("%s has the signature %q, want %q", key, got, want)
		}
	}
}

func TestReferenceIsCurrent(t *testing.T) {
	page, err := os.ReadFile(referencePath)
	if err != nil {
		t.Fatal(err)
	}
	preface, old, ok := strings.Cut(string(page), referenceMarker)
	if !ok {
		t.Fatalf("%s has lost the line %q", referencePath, referenceMarker)
	}
	current := generateReference()
	if *update {
		if err := os.WriteFile(referencePath, []byte(preface+referenceMarker+current), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if old != current {
		t.Errorf("%s is stale: run go generate ./stdlib", referencePath)
	}
}

func generateReference() string {
	entries := readEntries()
	var contents, body strings.Builder
	contents.WriteString("\n| Topic | Names |\n| --- | --- |\n")
	for _, section := range new(Lab).sections() {
		var links []string
		fmt.Fprintf(&body, "\n## %s\n", section.title)
		for _, symbol := range section.symbols {
			links = append(links, fmt.Sprintf("[%s](#%s)", symbol.name, strings.ToLower(symbol.name)))
			keys := slices.DeleteFunc(symbol.keys(), func(key string) bool { return entries[key] == reference.Entry{} })
			writeEntry(&body, "###", keys[0], entries[keys[0]])
			for _, key := range keys[1:] {
				writeEntry(&body, "####", key, entries[key])
			}
		}
		fmt.Fprintf(&contents, "| %s | %s |\n", section.title, strings.Join(links, ", "))
	}
	body.WriteString("\n## Methods of every result\n")
	for _, method := range []string{"String", "MIMEBundle"} {
		writeEntry(&body, "###", method, entries["Displayable."+method])
	}
	return contents.String() + body.String()
}

func writeEntry(b *strings.Builder, level, key string, entry reference.Entry) {
	fmt.Fprintf(b, "\n%s %s\n\n", level, key)
	if strings.HasPrefix(entry.Signature, "func") {
		fmt.Fprintf(b, "`%s`\n\n", entry.Signature)
	}
	fmt.Fprintf(b, "%s\n\n```go\n%s\n```\n", entry.Markdown, entry.Example)
}
