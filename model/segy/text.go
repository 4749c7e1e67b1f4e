package segy

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A text header is 40 cards of 80 columns.
const (
	cardSize = 80
	cards    = 40
	textSize = cards * cardSize
)

var ebcdic = charmap.CodePage037

func printable(r rune) bool { return ' ' <= r && r <= '~' || r == '\n' || r == '\r' || r == '\t' }

// readable counts the bytes that are printable ASCII characters when read as
// ASCII, and when read as EBCDIC.
func readable(block []byte) (asASCII, asEBCDIC int) {
	for _, b := range block {
		if printable(rune(b)) {
			asASCII++
		}
		if printable(ebcdic.DecodeByte(b)) {
			asEBCDIC++
		}
	}
	return asASCII, asEBCDIC
}

// isText reports whether a block is text, which may be padded with zeros.
func isText(block []byte) bool {
	block = bytes.TrimRight(block, "\x00")
	mostly := func(b []byte) bool { return 10*max(readable(b)) >= 9*len(b) }
	// Samples can happen to be printable, but a trace header is full of zeros.
	return len(block) >= 4 && mostly(block) && mostly(block[:min(len(block), headerSize)])
}

func isBlank(block []byte) bool { return len(bytes.TrimRight(block, "\x00")) == 0 }

// decodeText returns one rune for each byte of an EBCDIC or ASCII block.
func decodeText(block []byte) []rune {
	table := charmap.Windows1252
	// An EBCDIC space is an ASCII @, so a tie goes to EBCDIC.
	if asASCII, asEBCDIC := readable(block); asEBCDIC >= asASCII {
		table = ebcdic
	}
	runes := make([]rune, len(block))
	for i, b := range block {
		runes[i] = table.DecodeByte(b)
	}
	return runes
}

// textLines splits a text header into its cards. Control characters become
// spaces, so that a header cannot drive a terminal.
func textLines(block []byte) []string {
	runes := decodeText(block)
	for i, r := range runes {
		if !unicode.IsPrint(r) || r == utf8.RuneError {
			runes[i] = ' '
		}
	}
	lines := make([]string, cards)
	for i := range lines {
		lines[i] = strings.TrimRight(string(runes[i*cardSize:(i+1)*cardSize]), " ")
	}
	return lines
}

// putCard writes one card in EBCDIC, with ? for what that code lacks.
func putCard(block []byte, card int, line string) {
	runes := []rune(line)
	for i := range cardSize {
		r := ' '
		if i < len(runes) && unicode.IsPrint(runes[i]) {
			r = runes[i]
		}
		b, ok := ebcdic.EncodeRune(r)
		if !ok {
			b, _ = ebcdic.EncodeRune('?')
		}
		block[card*cardSize+i] = b
	}
}
