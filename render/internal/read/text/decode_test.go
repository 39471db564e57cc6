package text

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"flag"
	"os"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func wide(s string, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func TestEveryEncodingAndLineEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines := rapid.SliceOfN(rapid.StringMatching(`[0-9a-z,;. ]{4,20}[é−€水😀]?`), 1, 9).Draw(t, "lines")
		want := strings.Join(lines, "\n")
		s := rapid.SampledFrom([]string{"", byteOrderMark}).Draw(t, "mark") +
			strings.Join(lines, rapid.SampledFrom([]string{"\n", "\r\n", "\r", "\r\r\n", "\u2028"}).Draw(t, "end"))
		for _, data := range [][]byte{[]byte(s), wide(s, binary.LittleEndian), wide(s, binary.BigEndian)} {
			if got, err := Decode(data); got != want || err != nil {
				t.Fatalf("%q gave %q, %v", data, got, err)
			}
		}
	})
}

func TestOldAndRareEncodings(t *testing.T) {
	for data, want := range map[string]string{
		"":                      "",
		"caf\xe9 \x80 \x96\x85": "café € –…",
		"1,2\r\n\x1a\x00\x00":   "1,2\n",
		byteOrderMark + "a\xff\n" + byteOrderMark + "b": "a\uFFFD\nb",
		"\xff\xfe\x00\x001\x00\x00\x00":                 "1",
	} {
		if got, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q gave %q, %v; want %q", data, got, err, want)
		}
	}
}

func archive(t *testing.T, name, content string) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	w, err := z.CreateHeader(&zip.FileHeader{Name: name})
	if err == nil {
		_, err = w.Write([]byte(content))
	}
	if err := errors.Join(err, z.Close()); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		archive(t, "xl/workbook.xml", ""):                                        "workbook, not text",
		archive(t, "mimetype", "application/vnd.oasis.opendocument.spreadsheet"): "workbook, not text",
		archive(t, "data.csv", "1,2"):                                            "unpack",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":                                       "as CSV",
		"\x1f\x8b\x08":                                                           "compressed",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR":                                    "binary",
		"1,2\n3,\x004\n":                                                         "line 2: this is binary",
		strings.Repeat("\x00", 64):                                               "binary",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", data, err, want)
		}
	}
}

func TestMessagesAreShortAndSafe(t *testing.T) {
	if got, want := Quote("\x1b"+strings.Repeat("é", 99)), `"\x1b`+strings.Repeat("é", maxQuoted-1)+`…"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := List(make([]string, maxListed+3)); !strings.HasSuffix(got, " and 3 more") {
		t.Errorf("got %q", got)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"x,y\r\n1,2\r", "\xff\xfe1\x00", "\x001\x00\n", "caf\xe9", "PK\x03\x04", byteOrderMark + "\xff"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Decode(data)
		if _, ok := errors.AsType[*Error](err); err != nil && !ok {
			t.Fatalf("the error %v has type %T", err, err)
		}
		if !utf8.ValidString(s) || strings.ContainsAny(s, "\r\x00"+byteOrderMark) {
			t.Fatalf("decoded to %q", s)
		}
	})
}
