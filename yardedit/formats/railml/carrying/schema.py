"""What must be known of the schemas of railML 2.4 and 3.1: the order of children, and what is required."""

from typing import Final


def words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


_PLACED = "name isValid areaLocation linearLocation spotLocation gmlLocations networkLocation designator external "
ORDER: Final = {
    parent: words(children)
    for parents, children in {
        "railml railML": "metadata common infrastructure infrastructureVisualizations",
        "common": "electrificationSystems organizationalUnits speedProfiles positioning",
        "positioning": "geometricPositioningSystems linearPositioningSystems screenPositioningSystems",
        "infrastructure": "infraAttrGroups tracks trackGroups operationControlPoints controllers speedProfiles states "
        "topology geometry functionalInfrastructure physicalFacilities infrastructureVisualizations "
        "infrastructureStates",
        "track": _PLACED + "trackBegin trackEnd length "
        "additionalName states trackDescr trackTopology trackElements ocsElements infraAttrGroupRefs",
        "trackTopology": "trackBegin trackEnd mileageChanges connections crossSections borders",
        "trackElements": "speedChanges gradientChanges radiusChanges tunnels bridges levelCrossings ownerChanges "
        "operationModeChanges trainProtectionChanges electrificationChanges powerTransmissionChanges axleWeightChanges "
        "gaugeChanges clearanceGaugeChanges geoMappings trackConditions platformEdges serviceSections",
        "ocsElements": "signals trainDetectionElements balises trainProtectionElements stopPosts derailers "
        "trainRadioChanges locks",
        "signals": "signal signalGroups",
        "balises": "balise baliseGroup",
        "trainProtectionElements": "trainProtectionElement trainProtectionElementGroup",
        "trackBegin trackEnd switch crossing geoMapping signal derailer platformEdge": _PLACED
        + "additionalName geoCoord states connection bufferStop openEnd macroscopicNode",
        "topology": "netElements netRelations networks",
        "functionalInfrastructure": "balises baliseGroups borders bufferStops crossings derailersIS electrifications "
        "keyLocksIS levelCrossingsIS lines loadingGauges operationalPoints overCrossings platformEdges platforms "
        "restrictionAreas serviceSections signalsIS speeds stoppingPlaces switchesIS tracks trackBeds trackGauges "
        "trainDetectionElements trainProtectionElements trainRadios underCrossings weightLimits",
        "netElement": "name isValid relation elementCollectionUnordered elementCollectionOrdered "
        "associatedPositioningSystem",
        "associatedPositioningSystem": "intrinsicCoordinate isValid",
        "intrinsicCoordinate spotLocation": "linearCoordinate geometricCoordinate",
        "linearLocation areaLocation": "associatedNetElement linearCoordinate geometricCoordinate",
        "switchIS": _PLACED + "leftBranch rightBranch straightBranch turningBranch",
        "signalIS": _PLACED + "isAnnouncementSignal isCatenarySignal isDangerSignal isEtcsSignal isInformationSignal "
        "isLevelCrossingSignal isMilepost isSpeedSignal isStopPost isTrainMovementSignal isTrainRadioSignal "
        "isVehicleEquipmentSignal connectedWithBaliseGroup signalConstruction",
        "bufferStop border derailerIS platform": _PLACED + "ownsPlatformEdge width length",
        "visualization infrastructureVisualization": "name spotElementProjection linearElementProjection "
        "areaElementProjection",
        "infrastructureState": "name elementState validityTime",
    }.items()
    for parent in words(parents)
}
"""A name that both generations use has the children of both."""

FOREIGN_LAST: Final = frozenset({"trackElements", "ocsElements", "trackGroups", "functionalInfrastructure"})
"""In these an extension's elements follow railML's, and in the others they come first."""

ESSENTIAL_REFERENCES: Final = frozenset(
    words("ref netElementRef netRelationRef refersTo refersToElement entryRef exitRef")
)
"""An element goes with what it names by one of these. Any other reference is just left out."""

NEEDED: Final = frozenset(
    words(
        "activatedBy activationSection associatedNetElement atpType baliseRef branchDownLeft branchDownRight "
        "branchLeft branchRight branchUpLeft branchUpRight canBeControlledBy combinedRoute comboEntry comboExit "
        "conflictsWithRoute connectedSignalBox connectedSystemAsset connectedTrackAsset containsRoute "
        "controlledAssets controlledElement controlledInterlocking detectorType device elementA elementB elementPart "
        "entrySignal exitSignal firstRemoteTvdSection givenAspect givenPosition givenState groupType hasDelayedSignal "
        "isLevelCrossingType lastOwnTvdSection refersTo refersToCrossing refersToDerailer refersToDetector "
        "refersToKeyLock refersToLevelCrossing refersToMember refersToRoute refersToSection refersToSignal "
        "refersToSwitch relatedCrossingAndPosition relatedDerailerAndPosition relatedDetectorAndState "
        "relatedLevelCrossingAndState relatedLockAndState relatedSectionAndVacancy relatedSignalAndAspect "
        "relatedSwitchAndPosition routeEntry routeExit showsAspect trackRef trainProtectionElementRef tvdDetectorRef "
        "masterAspect slaveAspect "
        "aspectRelation connection"
    )
)
"""Their parent goes with the last of them."""
FEWEST: Final = {"isLimitedBy": 2}
"""The same, where one is not enough."""
OUTLASTING: Final = frozenset({"propEquipment", "overlap", "trackBegin", "trackEnd"})
"""These need none of their children."""
INDIVISIBLE: Final = frozenset({"facingSwitchInPosition", "trailingSwitchInPosition", "switchAndPosition"})
"""A route goes with any one of them."""
LOCATIONS: Final = ("spotLocation", "linearLocation", "areaLocation")
