// Package prepare turns a session into work. It goes in stages, each built on
// those before it:
//
//	Inputs      open the seismic; choose the bins, the times and the channels
//	Wells       read the logs and put them in time
//	Ties        move each well onto the seismic
//	Horizons    read or track them
//	Background  build the low-frequency model
//	Geometry    find each channel's angles, and its shift to PP time
//	Wavelets    find each stack's wavelet and scale
//	Job         tune the method and make its plan
//
// A stage first settles the values that the session leaves out, then builds
// from the settled values alone. Project.Settled collects them into a session that
// replays to the same bytes.
//
// A Cache keeps each stage under a key made of what it read, so that an edit
// redoes only the stages after it. What a stage returns is shared through the
// cache, and must not be changed.
package prepare
