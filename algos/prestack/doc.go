// Package prestack holds the methods that recover P impedance, S impedance and
// density from angles and modes, all in PP time.
//
// Simultaneous fits whole traces. WeightedStack and ElasticImpedance separate
// the contrasts one sample at a time, and leave the integration along time to a
// post-stack method. GLI fits exact coefficients at one horizon.
package prestack
