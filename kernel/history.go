package kernel

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const (
	maxHistory = 16 << 20 // bytes
	// History ends with the kernel, so there is only ever one session.
	historySession = 1
)

// history holds the latest cells, oldest first.
type history struct {
	entries []historyEntry
	size    int
}

type historyEntry struct {
	count        int
	code, result string
}

func (e historyEntry) size() int { return len(e.code) + len(e.result) + 64 }

func (h *history) add(entry historyEntry) {
	h.entries = append(h.entries, entry)
	h.size += entry.size()
	for h.size > maxHistory {
		h.size -= h.entries[0].size()
		h.entries[0] = historyEntry{}
		h.entries = h.entries[1:]
	}
}

type historyQuery struct {
	Access  string `json:"hist_access_type"`
	Output  bool   `json:"output"`
	Session int    `json:"session"`
	Start   int    `json:"start"`
	Stop    int    `json:"stop"`
	Last    *int   `json:"n"`
	Pattern string `json:"pattern"`
	Unique  bool   `json:"unique"`
}

func (k *Kernel) recall(_ context.Context, r request) (object, error) {
	query := historyQuery{Pattern: "*"}
	if err := r.parse(&query); err != nil {
		return nil, err
	}
	entries, err := k.history.find(query)
	if err != nil {
		return nil, &Error{Name: "BadRequest", Message: err.Error()}
	}
	rows := [][]any{}
	for _, entry := range entries {
		var text any = entry.code
		switch {
		case query.Output && entry.result == "":
			text = []any{entry.code, nil}
		case query.Output:
			text = []any{entry.code, entry.result}
		}
		rows = append(rows, []any{historySession, entry.count, text})
	}
	return object{"history": rows}, nil
}

func (h *history) find(query historyQuery) ([]historyEntry, error) {
	wanted, err := query.filter()
	if err != nil {
		return nil, err
	}
	var found []historyEntry
	seen := map[string]bool{}
	for _, entry := range slices.Backward(h.entries) {
		if query.Access != "range" && query.Last != nil && len(found) >= *query.Last {
			break
		}
		if wanted(entry) && !seen[entry.code] {
			found = append(found, entry)
			seen[entry.code] = query.Unique
		}
	}
	slices.Reverse(found)
	return found, nil
}

func (q historyQuery) filter() (func(historyEntry) bool, error) {
	switch q.Access {
	case "tail":
		return func(historyEntry) bool { return true }, nil
	case "range":
		current := q.Session == 0 || q.Session == historySession
		return func(e historyEntry) bool { return current && e.count >= q.Start && (q.Stop == 0 || e.count < q.Stop) }, nil
	case "search":
		glob := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(q.Pattern))
		pattern, err := regexp.Compile("(?s)^" + glob + "$")
		return func(e historyEntry) bool { return pattern.MatchString(e.code) }, err
	}
	return nil, fmt.Errorf("hist_access_type is %q; use tail, range or search", q.Access)
}
