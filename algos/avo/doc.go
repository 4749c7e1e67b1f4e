// Package avo is the physics of amplitude against angle for PP, PS, SP and SS
// reflections: exact and linear coefficients, rays, forward modelling, stacking
// weights, attributes, and the non-linear inversion of one interface.
//
// γ is Vs/Vp. A mode's angle is that of its incident wave, θ for PP and PS and
// φ for SP and SS, as the mean of the angles above and below the interface.
// Interface.Exact and Linear have the signs of Aki and Richards (1980).
// Whatever stands for seismic data is in normal polarity: see Polarity.
package avo
