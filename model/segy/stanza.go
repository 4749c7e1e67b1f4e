package segy

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	anyStanza    = regexp.MustCompile(`^\(\([ -~]{3}`)
	endStanza    = regexp.MustCompile(`(?i)\(\(\s*SEG\s*:\s*EndText\s*\)\)`)
	layoutStanza = regexp.MustCompile(`(?is)\(\(\s*SEG\s*:\s*Layout.*?<segy-layout(.*?)</segy-layout>`)
	extensionTag = regexp.MustCompile(`(?s)<extension.*?</extension>`)
	entryTag     = regexp.MustCompile(`<entry\s[^>]*>`)
	tagAttribute = regexp.MustCompile(`([\w-]+)\s*=\s*"([^"]*)"`)
)

// textBlockAt returns the 3200 bytes at a position, or nil if they are not all there.
func (f *File) textBlockAt(position int64) []byte {
	block := make([]byte, textSize)
	if _, err := f.source.ReadAt(block, position); err != nil {
		return nil
	}
	return block
}

// traceStarts reads the extended text headers, and lists where the traces may
// start, the likeliest first.
func (f *File) traceStarts() ([]int64, error) {
	stated := int(f.binary.int16(binTextBlocks))
	var text strings.Builder
	seen, written := 0, 0 // leading blocks that are text or blank; up to the last that is text
	for ended := false; !ended; seen++ {
		block := f.textBlockAt(fileHeaderSize + int64(seen)*textSize)
		if block == nil || !isText(block) && !(seen < stated && isBlank(block)) {
			break
		}
		if seen == maxTextBlocks {
			return nil, fmt.Errorf("it has more than %d extended text headers, which is the limit", maxTextBlocks)
		}
		if isText(block) {
			decoded := string(decodeText(block))
			text.WriteString(decoded)
			written, ended = seen+1, endStanza.MatchString(decoded)
		}
	}
	f.readLayoutStanza(text.String())

	counts := []int{seen, written, stated}
	if f.startsStanza(fileHeaderSize) {
		counts = []int{stated, seen, written}
	}
	var starts []int64
	if first := int64(f.binary.uint64(binFirstTrace)); f.Revision == 2 && first >= fileHeaderSize && first < f.Size {
		starts = append(starts, first)
	}
	// Text is never taken for traces, however well its size would fit.
	for _, n := range within(counts, written, maxTextBlocks) {
		if first := fileHeaderSize + int64(n)*textSize; first <= f.Size && !slices.Contains(starts, first) {
			starts = append(starts, first)
		}
	}
	return starts, nil
}

// startsStanza reports whether the block at a position opens a stanza, whose
// contents need not be text.
func (f *File) startsStanza(position int64) bool {
	block := f.textBlockAt(position)
	return block != nil && anyStanza.MatchString(string(decodeText(block[:cardSize])))
}

// textTrailers counts the trailers that can be seen to be such, so that a wrong
// count does not hide the last traces.
func (f *File) textTrailers(first int64) (n int) {
	stated := int(f.binary.int32(binTrailers))
	if stated > 0 && f.startsStanza(f.Size-int64(stated)*textSize) {
		return stated
	}
	for position := f.Size - textSize; n < maxTextBlocks && position > first && isText(f.textBlockAt(position)); position -= textSize {
		n++
	}
	return n
}

// readLayoutStanza moves the fields that a revision 2.1 layout puts elsewhere.
func (f *File) readLayoutStanza(text string) {
	stanza := layoutStanza.FindStringSubmatch(text)
	if stanza == nil {
		return
	}
	type target struct {
		at   *int
		size int
	}
	at, before := &f.at, f.at
	targets := map[string]target{
		"iline": {&at.Inline, 4}, "xline": {&at.Crossline, 4}, "cdp": {&at.CDP, 4}, "offset": {&at.Offset, 4},
		"cdp_x": {&at.X, 4}, "cdp_y": {&at.Y, 4}, "co_scal": {&at.mapScalar, 2},
		"delay": {&at.delay, 2}, "tm_scal": {&at.timeScalar, 2}, "dt": {&at.interval, 2},
	}
	for _, tag := range entryTag.FindAllString(extensionTag.ReplaceAllString(stanza[1], ""), -1) {
		entry := map[string]string{}
		for _, attribute := range tagAttribute.FindAllStringSubmatch(tag, -1) {
			entry[attribute[1]] = attribute[2]
		}
		t, wanted := targets[entry["name"]]
		if !wanted {
			continue
		}
		delete(targets, entry["name"])
		position, _ := strconv.Atoi(entry["byte"])
		if position < 1 || position > headerSize+1-t.size || integerSizes[entry["type"]] != t.size {
			f.notef("the layout stanza's entry for %s is not a %d-byte integer in the standard header, and is ignored", entry["name"], t.size)
			continue
		}
		*t.at = position
	}
	if f.at != before {
		f.notef("trace header fields are read where the layout stanza puts them")
	}
}

// integerSizes gives the bytes in each of a layout's integer types.
var integerSizes = map[string]int{"int4": 4, "uint4": 4, "coor4": 4, "int2": 2, "uint2": 2, "time2": 2, "scale2": 2}
