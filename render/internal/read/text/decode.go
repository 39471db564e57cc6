// Package text decodes the text files that people have, and words the faults that
// their readers find.
package text

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sniffed is how many bytes are searched for the signs of UTF-16.
const sniffed = 4096

const byteOrderMark = "\uFEFF"

// A CRLF that was converted twice is still one line end. A byte-order mark is dropped anywhere,
// since joining files leaves them in the middle.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", byteOrderMark, "")

// Decode reads UTF-8 or UTF-16, with or without a byte-order mark, UTF-32 with one, or else
// Windows-1252. Every line end becomes \n. Other data is refused with an *Error.
func Decode(data []byte) (string, error) {
	if reason := whyNotText(data); reason != "" {
		return "", Errorf(0, "%s", reason)
	}
	if e := encodingOf(data); e != nil {
		decoded, err := e.NewDecoder().Bytes(data)
		if err != nil {
			return "", Errorf(0, "the text cannot be decoded (%v); save it as UTF-8", err)
		}
		data = decoded
	}
	// DOS ended a file with Ctrl-Z, and might pad it to a whole block.
	if body := bytes.TrimRight(data, "\x00\x1a"); len(body) < len(data) && data[len(body)] == '\x1a' {
		data = body
	}
	s := strings.ToValidUTF8(string(data), "\uFFFD")
	if strings.Contains(s, "\r") || strings.ContainsAny(s, "\u0085\u2028\u2029"+byteOrderMark) {
		s = lineEnds.Replace(s)
	}
	for i := range len(s) {
		if c := s[i]; c < '\t' || c > '\r' && c < ' ' && c != '\x1a' {
			return "", Errorf(1+strings.Count(s[:i], "\n"),
				"this is binary data, not text (it has the control code %#02x); save or export it as plain text", c)
		}
	}
	return s, nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), sniffed)])
	// Digits and separators are ASCII, so in UTF-16 every other byte of them is zero.
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	// unmarked reports whether this is UTF-16 whose high bytes are at even (0) or odd (1) places.
	unmarked := func(high int) bool {
		return len(data)%2 == 0 && zeros[high] > len(head)/8 && zeros[high] > 4*zeros[1-high]
	}
	switch {
	case strings.HasPrefix(head, byteOrderMark):
		return nil
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"), strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"), unmarked(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case unmarked(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}

// whyNotText says what to do with a well-known kind of file that is not text.
func whyNotText(data []byte) string {
	begins := func(s string) bool { return bytes.HasPrefix(data, []byte(s)) }
	has := func(s string) bool { return bytes.Contains(data, []byte(s)) }
	zip := begins("PK\x03\x04")
	switch {
	case zip && (has("xl/workbook") || has("xl/worksheets") || has("opendocument.spreadsheet")):
		return "this is a workbook, not text; open it in a spreadsheet program and save the sheet as CSV"
	case begins("\xd0\xcf\x11\xe0"):
		return "this is an Excel workbook or another Office file, not text; open it and save the sheet as CSV"
	case zip:
		return "this is a zip archive, not text; unpack it, or if it is a workbook, save the sheet as CSV"
	case begins("\x1f\x8b"), begins("\xfd7zXZ"), begins("\x28\xb5\x2f\xfd"):
		return "this is a compressed file, not text; unpack it first"
	case begins("%PDF-"):
		return "this is a PDF, not text; copy its numbers into a plain text file"
	}
	return ""
}
