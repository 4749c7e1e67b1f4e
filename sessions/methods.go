package sessions

import (
	"invertty/algos"
)

// methods lists every method, in the order that people see them.
var methods = []*algos.Method{}

// Methods returns every method. The caller must not change them.
func Methods() []*algos.Method { return methods }
