package kernel

import (
	"slices"
	"strings"
	"testing"
)

func TestHistoryQueries(t *testing.T) {
	var h history
	for i, code := range []string{"a := 1", "f(a)", "a := 1", "a\n+ é"} {
		h.add(historyEntry{count: i + 1, code: code})
	}
	for _, test := range []struct {
		query historyQuery
		want  []int
	}{
		{historyQuery{Access: "tail", Last: new(2)}, []int{3, 4}},
		{historyQuery{Access: "tail", Last: new(0)}, nil},
		{historyQuery{Access: "range", Start: 2, Stop: 4}, []int{2, 3}},
		{historyQuery{Access: "range", Session: 1, Start: 3}, []int{3, 4}},
		{historyQuery{Access: "range", Session: -1}, nil},
		{historyQuery{Access: "search", Pattern: "a*"}, []int{1, 3, 4}},
		{historyQuery{Access: "search", Pattern: "a*", Unique: true}, []int{3, 4}},
		{historyQuery{Access: "search", Pattern: "f(?)"}, []int{2}},
		{historyQuery{Access: "search", Pattern: "*+ ?"}, []int{4}},
	} {
		entries, err := h.find(test.query)
		var got []int
		for _, entry := range entries {
			got = append(got, entry.count)
		}
		if err != nil || !slices.Equal(got, test.want) {
			t.Errorf("%+v: got %v, %v, want %v", test.query, got, err, test.want)
		}
	}
}

func TestHistoryForgetsTheOldest(t *testing.T) {
	var h history
	code := strings.Repeat("x", maxHistory/4)
	for count := 1; count <= 10; count++ {
		h.add(historyEntry{count: count, code: code})
	}
	if len(h.entries) != 3 || h.entries[0].count != 8 {
		t.Errorf("kept %d entries from number %d", len(h.entries), h.entries[0].count)
	}
}
