package notebooks

import (
	"encoding/json"
	"io/fs"
	"regexp"
	"strings"
	"testing"
)

// The end-to-end tests execute the notebooks. This one checks them as committed,
// which is how readers first see them.
func TestCommittedAfterOneCleanRun(t *testing.T) {
	names, err := fs.Glob(Files, "*.ipynb")
	if err != nil || len(names) < 5 {
		t.Fatalf("the notebooks are %v: %v", names, err)
	}
	link := regexp.MustCompile(`\]\(([\w-]+\.ipynb)\)`)
	for _, name := range names {
		var notebook struct {
			Cells []struct {
				Type    string `json:"cell_type"`
				Count   int    `json:"execution_count"`
				Source  []string
				Outputs []struct {
					Type string `json:"output_type"`
					Name string
				}
			}
		}
		data, _ := Files.ReadFile(name) // a failure shows as broken JSON
		if err := json.Unmarshal(data, &notebook); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		count, outputs, text := 0, 0, ""
		for _, cell := range notebook.Cells {
			text += strings.Join(cell.Source, "") + "\n"
			if cell.Type != "code" {
				continue
			}
			if count++; cell.Count != count {
				t.Errorf("%s: code cell %d ran as number %d: run make notebooks", name, count, cell.Count)
			}
			for _, output := range cell.Outputs {
				if outputs++; output.Type == "error" || output.Name == "stderr" {
					t.Errorf("%s: code cell %d shows an error or a warning", name, count)
				}
			}
		}
		if outputs == 0 || !strings.Contains(text, "Seed(seed)") {
			t.Errorf("%s has no outputs, or no seed", name)
		}
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			if _, err := fs.Stat(Files, match[1]); err != nil {
				t.Errorf("%s has a broken link: %v", name, err)
			}
		}
	}
}
