package dev.ripple.simulation;

import dev.ripple.pricing.CampaignStatus;

/** The profit that a seller expects at launch, and what is proved of it. */
public record Forecast(long profitMicros, CampaignStatus.Status status) {}
