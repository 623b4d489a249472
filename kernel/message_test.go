package kernel

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

const (
	testKey    = "secret"
	testHeader = `{"msg_id":"1","msg_type":"kernel_info_request"}`
)

func signed(c *codec, texts ...string) [][]byte {
	var parts [][]byte
	for _, text := range texts {
		parts = append(parts, []byte(text))
	}
	return slices.Concat([][]byte{[]byte(delimiter), hex.AppendEncode(nil, c.sign(parts))}, parts)
}

func TestDecodeRefuses(t *testing.T) {
	c := newCodec(testKey, sha256.New)
	good := signed(c, testHeader, "{}", "{}", "{}")
	if msg, err := c.decode(good); err != nil || msg.Type != "kernel_info_request" {
		t.Fatalf("got %v, %v", msg, err)
	}
	for name, test := range map[string]struct {
		frames [][]byte
		reason string
	}{
		"a replay":             {good, "replay"},
		"a replay with route":  {slices.Concat([][]byte{[]byte("route")}, good, [][]byte{[]byte("buffer")}), "replay"},
		"a replay cut anew":    {signed(c, testHeader, "{}{}", "", "{}"), "replay"},
		"a replay in capitals": {slices.Concat(good[:1], [][]byte{bytes.ToUpper(good[1])}, good[2:]), "signature"},
		"another key":          {signed(newCodec("guess", sha256.New), testHeader, "{}", "{}", "{ }"), "signature"},
		"no signature":         {signed(newCodec("", sha256.New), testHeader, "{}", "{}", "{ }"), "signature"},
		"no delimiter":         {good[1:], "missing"},
		"no content":           {good[:5], "missing"},
		"null content":         {signed(c, testHeader, "{}", "{}", "null"), "JSON object"},
		"bad UTF-8":            {signed(c, testHeader, "{}", "{}", "{\"a\":\"\xff\"}"), "JSON object"},
		"deep nesting":         {signed(c, testHeader, "{}", "{}", strings.Repeat(`{"a":`, 1e5)), "JSON object"},
		"no type":              {signed(c, `{"msg_id":"2"}`, "{}", "{}", "{}"), "lacks"},
		"a numeric type":       {signed(c, `{"msg_type":2}`, "{}", "{}", "{}"), "msg_type cannot be a JSON number"},
	} {
		if _, err := c.decode(test.frames); err == nil || !strings.Contains(err.Error(), test.reason) {
			t.Errorf("%s: got %v, want %q", name, err, test.reason)
		}
	}
}

func TestBundleKeepsJSONAsJSON(t *testing.T) {
	got := marshal(Bundle{"application/json": `{"a": 1}`, "x+json": "{", "text/html": "<b>1</b>"}.object())
	if want := `{"application/json":{"a":1},"text/html":"<b>1</b>","x+json":"{"}`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// FuzzDecode cuts its input into frames at zero bytes, and tries them both as
// they are and correctly signed, which is the only way past the signature.
func FuzzDecode(f *testing.F) {
	f.Add(testHeader + "\x00{}\x00{}\x00" + `{"code":"é","cursor_pos":1}`)
	f.Add(testHeader + "\x00{}\x00{\"cellId\":1}\x00" + `{"hist_access_type":"search","pattern":"[*","n":-1}`)
	f.Add("route\x00" + delimiter + "\x00\x00" + testHeader + "\x00{}\x00{}\x00{}")
	f.Fuzz(func(t *testing.T, data string) {
		c := newCodec(testKey, sha256.New)
		if _, err := c.decode(bytes.Split([]byte(data), []byte{0})); err == nil {
			t.Fatal("accepted a message that was not signed")
		}
		frames := signed(c, strings.Split(data, "\x00")...)
		msg, err := c.decode(frames)
		if err != nil {
			return
		}
		if _, err := c.decode(frames); err == nil {
			t.Fatal("accepted a replay")
		}
		r := request{message: msg}
		if code, offset, err := r.parseCursor(); err == nil && (offset < 0 || offset > len(code)) {
			t.Fatalf("offset %d is outside %q", offset, code)
		}
		k := &Kernel{history: history{entries: []historyEntry{{1, "a", "b"}}}}
		content, err := k.recall(t.Context(), r)
		if err != nil {
			content = failure(err)
		}
		reply, _ := c.encode(msg.routing, "history_reply", msg.header, content)
		if echoed, err := c.decode(reply); err != nil || !bytes.Equal(echoed.parent, msg.header) || !json.Valid(echoed.content) {
			t.Fatalf("the reply does not decode: %v", err)
		}
	})
}
