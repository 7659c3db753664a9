from routing.models import job_cleanup
from routing.models.addresses import GeocoderAnswer, StoredAddresses
from routing.models.choice import Choice, Origin
from routing.models.city import City, Site
from routing.models.customer_list import CustomerList
from routing.models.customer_mail import CustomerMail
from routing.models.day import Briefing, Sending
from routing.models.driven import DrivenLog, Lesson
from routing.models.driving import DriverLink, LastingLink, Replan, Tick
from routing.models.experiment import Experiment
from routing.models.fleet import ONE_VAN, CityVehicle, Fleet, FleetChoice
from routing.models.job import Job
from routing.models.login_attempt import LoginAttempt
from routing.models.map_settings import MapSettings
from routing.models.outcomes import CarryOver, Closing, StoredTally
from routing.models.profile import Blob, CachedTimes, Profile, Traffic
from routing.models.proof import Proof, ProofImage, ProofRules
from routing.models.regulars import FixedVan, RunRegulars
from routing.models.run import Run
from routing.models.scenario import Scenario
from routing.models.token import Token
from routing.models.trained_model import TrainedModel
from routing.models.upload import Upload
from routing.models.what_if import Sweep, VanCount
from routing.models.worker import Worker

job_cleanup.delete_jobs_with(
    CustomerMail, Experiment, Lesson, Profile, Run, RunRegulars, Scenario, Sweep, TrainedModel, VanCount
)
