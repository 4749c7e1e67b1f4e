package text

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	const want = "WELL. Brønn – 1\nDT .µs/ft 81.5\n"
	for name, c := range map[string]struct {
		encoding encoding.Encoding
		guessed  bool
	}{
		"UTF-8":           {utf.UTF8, false},
		"UTF-8, marked":   {utf.UTF8BOM, false},
		"UTF-16LE marked": {utf.UTF16(utf.LittleEndian, utf.UseBOM), false},
		"UTF-16BE marked": {utf.UTF16(utf.BigEndian, utf.UseBOM), false},
		"UTF-16LE":        {utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), true},
		"UTF-16BE":        {utf.UTF16(utf.BigEndian, utf.IgnoreBOM), true},
		"UTF-32LE marked": {utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), false},
		"Windows-1252":    {charmap.Windows1252, true},
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			for _, tail := range []string{"", "\x1a", "\x00\x00"} {
				data, err := c.encoding.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end) + tail))
				if err != nil {
					t.Fatal(err)
				}
				got, note, err := Decode(data)
				if got != want || err != nil || (note != "") != c.guessed {
					t.Errorf("%s with %q and %q: got %q, note %q, %v", name, end, tail, got, note, err)
				}
			}
		}
	}
}

func TestReadFileNamesTheFileAndTheCause(t *testing.T) {
	dir := t.TempDir()
	for name, c := range map[string]struct{ content, want string }{
		"book.xlsx": {"PK\x03\x04rest", "save the sheet as CSV"},
		"line.sgy":  {strings.Repeat("\x00\x00\x01\xc3", 100), "not a text file"},
		"hole.txt":  {"1 2\n3 \x00 4\n", "line 2 holds a zero byte"},
		"large.txt": {strings.Repeat("1 2\n", 1<<18+1), "limit of 1 MiB"},
	} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, err := ReadFile(path, 1<<20)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
	if _, _, err := ReadFile(filepath.Join(dir, "absent"), 1); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Safe("井 L-30"), "井 L-30"},
		{Safe("\x1b[2J\tA\n\u009b\u202e\xff"), `\x1b[2J A\x0a\u009b\u202e\xff`},
		{SafeLines("a\x07\nb"), "a\\x07\nb"},
		{Cell("=1+1"), "'=1+1"},
		{Cell(" @SUM(A1)"), "' @SUM(A1)"},
		{Cell("-12.5"), "-12.5"},
		{Cell("L-30"), "L-30"},
		{Quote(strings.Repeat("é", 99)), `"` + strings.Repeat("é", 60) + `..."`},
		{List(strings.Split("abcdefghijklmn", "")), "a, b, c, d, e, f, g, h, i, j, k, l and 2 more"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestNumber(t *testing.T) {
	for s, want := range map[string]float64{"1.2E-03": 0.0012, " -.5 ": -0.5, "1.5D+2": 150, "−3": -3, "+7.": 7} {
		if got, ok := Number(s, '.'); !ok || got != want {
			t.Errorf("Number(%q) = %v, %v", s, got, ok)
		}
	}
	for _, s := range []string{"", "-", "e", "NaN", "Inf", "0x10", "1_000", "1e999", "2,31", "2020-01-01"} {
		if got, ok := Number(s, '.'); ok {
			t.Errorf("Number(%q) = %v", s, got)
		}
	}
	if got, _ := Number("2,31", ','); got != 2.31 {
		t.Errorf("a decimal comma gave %v", got)
	}
}

func TestNearest(t *testing.T) {
	keys := []string{"wells", "wavelet", "window_ms", "kb_m", "x", "y"}
	for typed, want := range map[string]string{
		"wels": "wells", "WELLS": "wells", "wavlete": "wavelet", "window": "window_ms", "kb": "kb_m", "z": "", "colour": "",
	} {
		if got := Nearest(typed, keys); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
	if got := Suggest("wels", keys); got != `; did you mean "wells"?` {
		t.Errorf("Suggest = %q", got)
	}
}

func TestShellQuotesAllButPlainWords(t *testing.T) {
	if got, want := Shell("run", "--out=a/b.1", "", "it's $(x)", "~"), `run --out=a/b.1 '' 'it'\''s $(x)' '~'`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb\x1a", "\xff\xfea\x00\r\x00", "\x00a\x00b\x00", "\xb5s/ft", "\x1b]0;x\x07"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if shown := Safe(string(data)); !utf8.ValidString(shown) || strings.ContainsFunc(shown, unicode.IsControl) {
			t.Errorf("Safe left a control code in %q", shown)
		}
		content, _, err := Decode(data)
		if err == nil && (!utf8.ValidString(content) || strings.ContainsAny(content, "\r\x00")) {
			t.Errorf("Decode gave %q", content)
		}
	})
}
