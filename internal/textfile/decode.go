package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrEncoding marks bytes that are no Unicode text. A code page is never guessed.
var ErrEncoding = errors.New("save the file as UTF-8")

// Decode turns UTF-8, UTF-16 or UTF-32 into UTF-8 with no byte-order mark and
// with LF line ends.
func Decode(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = decodeWide(wide, data); err != nil {
			return "", err
		}
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	line := 1
	for i, r := range text {
		switch {
		case r == '\n':
			line++
		case r == 0:
			return "", fmt.Errorf("line %d has a NUL byte, so this is not a text file: %w", line, ErrEncoding)
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd"):
			return "", fmt.Errorf("line %d has the byte 0x%02X, from a legacy code page or a binary file: %w", line, text[i], ErrEncoding)
		}
	}
	return text, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, or by the
// zero bytes beside a first character that is ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeWide checks by encoding again, because decoders replace damage silently.
func decodeWide(wide encoding.Encoding, data []byte) ([]byte, error) {
	decoded, err := wide.NewDecoder().Bytes(data)
	if err == nil {
		if again, err := wide.NewEncoder().Bytes(decoded); err == nil && bytes.Equal(again, data) {
			return decoded, nil
		}
	}
	return nil, fmt.Errorf("this starts like UTF-16 or UTF-32 but is damaged or cut short: %w", ErrEncoding)
}
