package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"

	"binlab/sampling"
)

// A line of a log is "CHECKSUM KEY JSON". The key stands outside the JSON so
// that a log can be indexed without parsing it.
const (
	checksumLength = 8
	keyLength      = 32
	keyStart       = checksumLength + 1
	jsonStart      = keyStart + keyLength + 1
)

// record is the JSON of a line. It holds one of Job, Answers and Trial.
type record struct {
	// Batch numbers the calls of Begin within one log.
	Batch int `json:"batch"`
	// After is how many records of answers this batch wrote before this one. A
	// trial rests on all of them, so a missing one must not go unnoticed.
	After   int          `json:"after,omitempty"`
	Job     string       `json:"job,omitempty"`
	Answers answers      `json:"answers,omitzero"`
	Trial   *trialRecord `json:"trial,omitempty"`
}

type trialRecord struct {
	Index  int      `json:"index"`
	Method string   `json:"method"`
	Levels [][2]int `json:"levels"`
}

func newTrialRecord(t Trial) *trialRecord {
	levels := t.Run.Levels()
	r := &trialRecord{t.Index, t.Method, make([][2]int, len(levels))}
	for i, l := range levels {
		r.Levels[i] = [2]int{l.Load, l.Bins}
	}
	return r
}

func (r *trialRecord) trial() (Trial, error) {
	levels := make([]sampling.Level, len(r.Levels))
	for i, l := range r.Levels {
		levels[i] = sampling.Level{Load: l[0], Bins: l[1]}
	}
	run, err := sampling.FromLevels(levels)
	return Trial{r.Index, run, r.Method}, err
}

func appendLine(lines []byte, key string, r record) ([]byte, error) {
	body, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	body = append([]byte(key+" "), body...)
	return fmt.Appendf(lines, "%s %s\n", checksum(body), body), nil
}

// lineKey returns the key of a line, or nil if the line is damaged.
func lineKey(line []byte) []byte {
	line = bytes.TrimRight(line, "\r\n") // a copy through Windows may have changed the line ends
	if len(line) <= jsonStart || line[checksumLength] != ' ' || !bytes.Equal(line[:checksumLength], checksum(line[keyStart:])) {
		return nil
	}
	return line[keyStart : keyStart+keyLength]
}

func checksum(data []byte) []byte { return fmt.Appendf(nil, "%08x", crc32.ChecksumIEEE(data)) }
