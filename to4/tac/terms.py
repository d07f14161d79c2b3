"""Citations, units and notices that the access charge's worksheets share."""

from statements import Unit

SETTLEMENT = "CAISO 7.1.2"
LOW_VOLTAGE = "CAISO 7.1"
RATE = "Schedule 3, 5.4"
REVISION = "Schedule 3, 8"
BALANCING = "Schedule 3, 8.1"
DISBURSEMENT = "Schedule 3, 10.1"
WORKSHEETS = "2009 filing"
LOAD_FACTOR = "Proposal 7.1.1.1"
HYBRID = "Proposal 7.1.1.3"
WHEELING = "Proposal 7.1.1.4"
IMPACTS = "Proposal, Appendix B"

DOLLARS_PER_MW = Unit("$/MW", 4)
SHARE = Unit("%", 2, "percent")

BASIS = (
    "Citations are to Section 7.1 and Appendix F, Schedule 3 of the CAISO Tariff, to the "
    "worksheets of CAISO's informational filing of December 10, 2009, and to CAISO's 2018 "
    "proposal on the structure of the Transmission Access Charge. This is not a CAISO statement."
)
PROPOSAL = "PROPOSAL. The hybrid rate design is CAISO's proposal of 2018, not a tariff in force."
