package crackgrowth

import (
	"cmp"
	"math"
	"slices"

	"github.com/tipfield/tipfield/crackgrowth/internal/front"
	"github.com/tipfield/tipfield/crackgrowth/internal/loop"
)

// complianceOffset is the criterion that ASTM E647 takes as its middle choice.
const complianceOffset = 0.02

// sample adds the present state to the half cycle's trace.
func (c *cycler) sample() {
	b, trace := c.body, c.trace()
	sample := loop.Sample{Load: b.force(c.Load), Mouth: b.mouth()}
	var points [][]front.TipPoint
	for i, corner := range b.probe.Corners {
		points = append(points, b.probe.TipPoints(b, i))
		contact := b.Touch(corner.Behind.Node)
		tip := loop.Tip{Closed: contact.Closed, Force: contact.Force, Strain: meanStrain(points[i]), Reserve: loop.Never}
		tip.Touching, tip.Pressing = b.probe.Contact(b, i)
		if !tip.Closed {
			tip.CTOD = b.geometry.Opening(b, corner.Behind)
		}
		if len(*trace) > 0 {
			for k, point := range points[i] {
				tip.Reserve = min(tip.Reserve, point.IncrementsToYield(c.TipPoints[i][k])*math.Abs(sample.Load-trace.Last().Load))
			}
		}
		sample.Tips = append(sample.Tips, tip)
	}
	if c.Phase == falling && len(*trace) > 0 && (c.Measured || c.Load == c.Target) {
		c.CyclicZones = b.probe.WithFlowing(b, c.CyclicZones)
	}
	c.keepInStep(&sample)
	*trace, c.TipPoints = append(*trace, sample), points
}

func meanStrain(points []front.TipPoint) (strain float64) {
	for _, p := range points {
		strain += p.Accumulated / float64(len(points))
	}
	return strain
}

// tipStrain is the accumulated plastic strain at the tip, averaged along the front.
func (c *cycler) tipStrain() float64 {
	f := c.body.probe
	return f.Mean(func(i int) float64 { return meanStrain(f.TipPoints(c.body, i)) })
}

// advance describes the latest rise and fall.
func (c *cycler) advance() Advance {
	b, unit := c.body, c.response()
	low, high := c.Rise.First().Load, c.Rise.Last().Load
	a := Advance{
		Crack: b.crack(), Cycles: c.Schedule.Cycle, Dwell: c.Dwell, Overload: c.Overloaded,
		Min: low, Max: high, KMax: unit.K * high, DeltaK: unit.K * (high - low),
	}
	if unit.Phasing != nil {
		a.KMax = unit.Phasing.KMax
	}
	open := unit.Mouth
	if len(c.Fall) > 0 {
		open = c.Fall.Mouth().Open()
		a.ComplianceClosing = new(c.Fall.Mouth().OffsetShare(open, complianceOffset))
		a.ComplianceClosingLoad = new(c.Fall.At(*a.ComplianceClosing))
	}
	a.ComplianceOpening = c.Rise.Mouth().OffsetShare(open, complianceOffset)
	a.ComplianceOpeningLoad = c.Rise.At(a.ComplianceOpening)

	for i, zone := range b.probe.PlasticZone(b) {
		tip := c.tipCycle(i)
		tip.PlasticZone, tip.PlasticZoneHeight = zone.Length, zone.Height
		a.Front = append(a.Front, FrontPoint{Position: b.probe.Corners[i].Position, TipCycle: tip})
	}
	a.TipCycle = meanCycle(b.probe, a.Front)
	a.J, a.KJ = c.PeakJ.Mean, b.kFromJ(c.PeakJ.Mean)
	if len(a.Front) == 1 {
		a.Front = nil
	}
	unit.localise(&a)
	return a
}

func (c *cycler) tipCycle(corner int) TipCycle {
	unit := c.response()
	rise := c.Rise.Rise(corner, unit.CTOD[corner])
	bottom, top, peak := c.Rise.First().Tips[corner], c.Rise.Last().Tips[corner], c.Rise.Last().Load
	t := TipCycle{
		Opening: c.Rise.Share(rise.Opening), OpeningLoad: rise.Opening,
		CTOD: top.CTOD, CTODRange: top.CTOD - bottom.CTOD,
		PlasticCTODRange: rise.PlasticCTOD, ElasticCTODRange: top.CTOD - bottom.CTOD - rise.PlasticCTOD,
		EffectiveDeltaK: unit.K * (peak - rise.Opening),
		ElasticDeltaK:   unit.K * (rise.ElasticLimit - rise.Opening),
		PlasticDeltaK:   unit.K * (peak - rise.ElasticLimit),
		PlasticStrain:   top.Strain, PlasticStrainRange: top.Strain - bottom.Strain,
		J: c.PeakJ.Local[corner], KJ: c.body.kFromJ(c.PeakJ.Local[corner]),
	}
	t.Contact = &Contact{ContactShare: bottom.Touching, ContactEndLoad: max(c.Rise.ContactEnd(corner), rise.Opening)}
	if peak > 0 {
		t.OpeningRatio, t.ContactEnd = rise.Opening/peak, t.ContactEndLoad/peak
	}
	if len(c.Fall) > 0 {
		fall, zone := c.Fall.Fall(corner, unit.CTOD[corner]), c.CyclicZones[corner]
		t.Unloading = &Unloading{
			Closing: c.Fall.Share(fall.Closing), ClosingLoad: fall.Closing, ReversedPlasticCTODRange: fall.PlasticCTOD,
			CyclicZone: zone.Length, CyclicZoneHeight: zone.Height,
		}
	}
	return t
}

func meanCycle(f *front.Probe, points []FrontPoint) (mean TipCycle) {
	if points[0].Unloading != nil {
		mean.Unloading = &Unloading{}
	}
	for k, value := range mean.values() {
		*value = f.Mean(func(i int) float64 { return *points[i].values()[k] })
	}
	last := slices.MaxFunc(points, func(a, b FrontPoint) int { return cmp.Compare(a.ContactEndLoad, b.ContactEndLoad) })
	mean.Contact = new(*last.Contact)
	// Weights add up to one only within rounding.
	mean.Opening, mean.ContactShare = min(mean.Opening, 1), min(f.Mean(func(i int) float64 { return points[i].ContactShare }), 1)
	return mean
}

func (t *TipCycle) values() []*float64 {
	values := []*float64{
		&t.Opening, &t.OpeningLoad, &t.OpeningRatio, &t.CTOD, &t.CTODRange, &t.ElasticCTODRange, &t.PlasticCTODRange,
		&t.EffectiveDeltaK, &t.ElasticDeltaK, &t.PlasticDeltaK, &t.PlasticStrain, &t.PlasticStrainRange,
		&t.PlasticZone, &t.PlasticZoneHeight, &t.J, &t.KJ,
	}
	if u := t.Unloading; u != nil {
		values = append(values, &u.Closing, &u.ClosingLoad, &u.ReversedPlasticCTODRange, &u.CyclicZone, &u.CyclicZoneHeight)
	}
	return values
}

// loop joins the latest two half cycles, which share their reversal.
func (c *cycler) loop() (points Loop) {
	first, second := c.Rise, c.Fall
	if c.growth.AtMax {
		first, second = second, first
	}
	if len(first) > 0 && len(second) > 0 {
		second = second[1:]
	}
	for _, s := range slices.Concat(first, second) {
		point := LoopPoint{
			Load:          s.Load,
			CTOD:          c.body.probe.Mean(func(i int) float64 { return s.Tips[i].CTOD }),
			PlasticStrain: c.body.probe.Mean(func(i int) float64 { return s.Tips[i].Strain }),
		}
		if len(s.Tips) > 1 {
			for _, tip := range s.Tips {
				point.Front = append(point.Front, tip.CTOD)
			}
		}
		points = append(points, point)
	}
	return points
}
