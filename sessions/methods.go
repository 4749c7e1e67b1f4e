package sessions

import (
	"invertty/algos"
	"invertty/algos/poststack"
	"invertty/algos/prestack"
)

// methods lists every method, in the order that people see them.
var methods = []*algos.Method{
	poststack.ModelBased(),
	poststack.Blocky(),
	poststack.Recursive(),
	poststack.BLIMP(),
	poststack.OneStep(),
	poststack.Whitening(),
	poststack.Coloured(),
	prestack.Simultaneous(),
	prestack.WeightedStack(),
	prestack.ElasticImpedance(),
	prestack.GLI(),
}

// Methods returns every method. The caller must not change them.
func Methods() []*algos.Method { return methods }
