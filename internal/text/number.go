package text

import (
	"math"
	"strconv"
	"strings"
)

// Number reads a finite decimal number whose decimal mark is '.' or ','. It
// also takes Fortran's exponent (1.2D-03) and a typeset minus sign, but none of
// the forms that only programmers write (Inf, 0x10, 1_000).
func Number(s string, decimal byte) (float64, bool) {
	s = strings.TrimSpace(s)
	plain := true
	for _, r := range s {
		switch {
		case '0' <= r && r <= '9', r == '-', r == '+', r == 'e', r == 'E':
		case r == rune(decimal):
			plain = plain && r == '.'
		case r == 'd', r == 'D', r == '−':
			plain = false
		default:
			return 0, false
		}
	}
	if s == "" {
		return 0, false
	}
	if !plain {
		s = strings.Map(plainDigit, s)
	}
	value, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsInf(value, 0) {
		return 0, false
	}
	return value, true
}

func plainDigit(r rune) rune {
	switch r {
	case ',':
		return '.'
	case 'd', 'D':
		return 'e'
	case '−':
		return '-'
	}
	return r
}

// EitherNumber is Number for a cell that may have either decimal mark.
func EitherNumber(s string) (float64, bool) {
	if value, ok := Number(s, '.'); ok || strings.HasSuffix(s, ",") {
		return value, ok
	}
	return Number(s, ',')
}

// IsNull reports whether v is one of the numbers that stand for "no value"
// throughout the industry, declared or not.
func IsNull(v float64) bool { return v == -999.25 || v == -999 || v == -9999 }

// IsBlank reports whether a cell is empty or one of the usual spellings of "no value".
func IsBlank(cell string) bool {
	if len(cell) > len("undefined") {
		return false
	}
	switch strings.ToLower(strings.Trim(cell, "-–—*?#(). ")) {
	case "", "na", "n/a", "nan", "null", "none", "nil", "undef", "undefined", "missing":
		return true
	}
	return false
}
