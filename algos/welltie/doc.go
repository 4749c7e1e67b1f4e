// Package welltie puts well logs in seismic time.
//
// The steps come in order. Condition cleans the logs and fills their gaps. A
// Path gives the vertical depth of each sample, and FromSonic or FromCheckshots
// its time. InTime resamples the logs without aliasing. Tie finds the Stretch
// and the phase that best match them to the seismic, and Measure says how well.
//
// A tie moves logs in time and never changes their values.
package welltie
