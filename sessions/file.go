package sessions

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/google/renameio/v2"

	"invertty/internal/text"
)

// maxFileBytes is the largest session that is read.
const maxFileBytes = 16 << 20

// Load reads a session file. It checks each key alone; Validate checks that
// they make a whole, so that an unfinished session can still be opened.
func Load(path string) (*Session, error) {
	source, _, err := text.ReadFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	s, err := Parse(source, filepath.Dir(path))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// Parse reads a session whose relative paths start from dir.
func Parse(source, dir string) (*Session, error) {
	root, err := parseJSON(source)
	if err != nil {
		return nil, err
	}
	if root.kind != objectNode {
		return nil, fmt.Errorf("expected a session, which is a JSON object, and found %s", abridge(root.line()))
	}
	if version := root.child("version"); version != nil && version.kind == numberNode {
		if v, _ := strconv.ParseFloat(version.text, 64); v > Version {
			return nil, fmt.Errorf("this session has format version %s, and this invertty reads up to version %d; upgrade invertty", version.text, Version)
		}
	}
	return fromTree(root, dir)
}

// fromTree checks a tree and makes a session of it.
func fromTree(root *node, dir string) (*Session, error) {
	// The keys under "method" depend on its name, whose default depends on the
	// inputs, so it comes last.
	method := root.child("method")
	root.remove("method")
	s := New(dir)
	if err := decode(s, root, ""); err != nil {
		return nil, err
	}
	if method == nil || method.kind == nullNode || method.kind == objectNode && len(method.items) == 0 {
		return s, nil
	}
	name := s.methodName()
	if given := method.child("name"); given != nil && given.kind != nullNode {
		if err := methodFields(nil)[0].check("method.name", given); err != nil {
			return nil, err
		}
		name = given.text
	}
	if err := decode(s, object("method", method), name); err != nil {
		return nil, err
	}
	s.Method.Name = name
	return s, nil
}

func decode(s *Session, root *node, method string) error {
	if err := Describe(method).check("", root); err != nil {
		return err
	}
	return json.Unmarshal([]byte(root.line()), s)
}

// tree returns the session as nodes. It fails only on a NaN or Inf.
func (s *Session) tree() (*node, error) {
	data, err := json.Marshal(s)
	if err != nil {
		return nil, fmt.Errorf("the session holds a value that is not a number: %w", err)
	}
	root, err := parseJSON(string(data))
	if err != nil {
		return nil, err
	}
	root.forgetLines()
	return root, nil
}

// Encode returns the session as its file holds it, with keys in a fixed order.
func (s *Session) Encode() ([]byte, error) {
	root, err := s.tree()
	if err != nil {
		return nil, err
	}
	return []byte(root.indented("") + "\n"), nil
}

// Save writes the session to path, whole or not at all, with its relative
// paths changed to start from there.
func (s *Session) Save(path string) error {
	data, err := s.In(filepath.Dir(path)).Encode()
	if err != nil {
		return err
	}
	return renameio.WriteFile(path, data, 0o666)
}
